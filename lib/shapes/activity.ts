import * as z from 'zod';
import { warning, page, revisionAction } from './notes';
import { policyAction } from './policy';

/** `refused` is by access, policy or a rate limit. `unfinished` is still running, or was cut off. */
export const callOutcome = z.enum(['ok', 'pending', 'error', 'refused', 'unfinished']);
export type CallOutcome = z.infer<typeof callOutcome>;

const policyReport = z.object({
  decision: policyAction,
  /** The reasons for the decision, and anything else that policy did. */
  notes: z.array(z.string()).optional(),
  /** The kinds of secret or personal data found. */
  input_findings: z.array(z.string()).optional(),
  output_findings: z.array(z.string()).optional(),
});
export type PolicyReport = z.infer<typeof policyReport>;

/** What is kept of a call. It holds no token and no note's text. */
const callDetail = z.object({
  door: z.string(),
  duration_ms: z.number(),
  arguments_hash: z.string(),
  policy: policyReport,
  new_path: z.string().optional(),
  query: z.string().optional(),
  results: z.array(z.object({ path: z.string(), score: z.number() })).optional(),
  read: z.array(z.string()).optional(),
  proposal_id: z.string().optional(),
});
export type CallDetail = z.infer<typeof callDetail>;

const fileChange = z.object({
  path: z.string(),
  old_path: z.string().optional(),
  action: revisionAction,
  diff: z.string(),
});
export type FileChange = z.infer<typeof fileChange>;

const runChange = z.object({
  id: z.number(),
  at: z.string(),
  reason: z.string().optional(),
  /** The first few files. `file_count` is the total. */
  files: z.array(fileChange.extend({ version: z.number(), undone: z.boolean() })),
  file_count: z.number(),
});
export type RunChange = z.infer<typeof runChange>;

const runCall = callDetail.extend({
  id: z.number(),
  at: z.string(),
  tool: z.string(),
  path: z.string().optional(),
  outcome: callOutcome,
  error: z.string().optional(),
  /** How many more times it was refused by a rate limit, straight afterwards. */
  repeats: z.number().optional(),
  /** The failed call that this one tried again. */
  retry_of: z.number().optional(),
  changes: z.array(runChange),
});
export type RunCall = z.infer<typeof runCall>;

const undone = z.union([
  z.object({ run_id: z.string(), actor: z.string() }),
  z.object({ change_id: z.number(), actor: z.string() }),
]);
export type Undone = z.infer<typeof undone>;

const run = z.object({
  id: z.string(),
  actor: z.string(),
  actor_id: z.string(),
  actor_kind: z.string(),
  started: z.string(),
  ended: z.string(),
  call_count: z.number(),
  error_count: z.number(),
  change_count: z.number(),
  pending_count: z.number(),
  /** Whether it changed files and all of that has been undone. */
  undone: z.boolean(),
  undoes: undone.optional(),
});
export type Run = z.infer<typeof run>;

export const runList = z.object({
  runs: z.array(run),
  /** Every actor who has a run, regardless of the filter. */
  actors: z.array(z.object({ id: z.string(), name: z.string() })),
  next_cursor: page.next_cursor,
});
export type RunList = z.infer<typeof runList>;

export const runDetail = run.extend({ calls: z.array(runCall), next_cursor: page.next_cursor });
export type RunDetail = z.infer<typeof runDetail>;

/** Two texts to compare: the note as it is now, and as it would be with the change applied. */
export const sides = { current: z.string().optional(), wanted: z.string().optional() };

const undoConflict = z.object({
  path: z.string(),
  file_id: z.number(),
  version: z.number(),
  kind: z.enum(['edited', 'deleted', 'moved', 'path_taken', 'history_gone']),
  message: z.string(),
  ...sides,
});
export type UndoConflict = z.infer<typeof undoConflict>;
export type ConflictKind = UndoConflict['kind'];

export const undoResult = z.object({
  reverted: z.array(z.string()),
  conflicts: z.array(z.string()),
  files: z.array(fileChange),
  /** How many folders it removes or puts back. */
  folder_count: z.number(),
  conflict_details: z.array(undoConflict),
  /** About links that could not be kept pointing at their files. */
  warnings: z.array(warning).optional(),
  /** The undo's own run, which can be undone in turn. Absent if nothing was done. */
  run_id: z.string().optional(),
});
export type UndoResult = z.infer<typeof undoResult>;
