import { z } from 'zod';
import type { PolicyAction } from './policy';

/** `refused` is by access, policy or a rate limit. `unfinished` is still running, or was cut off. */
export const callOutcome = z.enum(['ok', 'pending', 'error', 'refused', 'unfinished']);
export type CallOutcome = z.infer<typeof callOutcome>;

export interface PolicyReport {
  decision: PolicyAction;
  /** Why, and anything else that policy did. */
  notes?: string[];
  /** The kinds of secret or personal data found. */
  input_findings?: string[];
  output_findings?: string[];
}

/** What is kept of a call. It holds no token and no note's text. */
export interface CallDetail {
  door: string;
  duration_ms: number;
  arguments_hash: string;
  policy: PolicyReport;
  new_path?: string;
  query?: string;
  results?: { path: string; score: number }[];
  read?: string[];
  proposal_id?: string;
}

export interface FileChange {
  path: string;
  old_path?: string;
  action: 'create' | 'update' | 'move' | 'delete' | 'restore';
  version: number;
  diff: string;
  undone: boolean;
}

export interface RunChange {
  id: number;
  at: string;
  reason?: string;
  /** The first of `file_count`. */
  files: FileChange[];
  file_count: number;
}

export interface RunCall extends CallDetail {
  id: number;
  at: string;
  tool: string;
  path?: string;
  outcome: CallOutcome;
  error?: string;
  /** How many more times it was refused by a rate limit, straight afterwards. */
  repeats?: number;
  /** The failed call that this one tried again. */
  retry_of?: number;
  changes: RunChange[];
}

export type Undone = { run_id: string; actor: string } | { change_id: number; actor: string };

export interface Run {
  id: string;
  actor: string;
  actor_id: string;
  actor_kind: string;
  started: string;
  ended: string;
  call_count: number;
  error_count: number;
  change_count: number;
  pending_count: number;
  /** Whether it changed files and all of that has been undone. */
  undone: boolean;
  undoes?: Undone;
}

export interface RunList {
  runs: Run[];
  /** Everyone who has a run, whatever the filter. */
  actors: { id: string; name: string }[];
  next_cursor?: string;
}

export interface RunDetail extends Run {
  calls: RunCall[];
  next_cursor?: string;
}

export type ConflictKind = 'edited' | 'deleted' | 'moved' | 'path_taken' | 'history_gone';

/** Two texts to show side by side: the note as it is, and as the change would leave it if it won. */
export interface Sides {
  current?: string;
  wanted?: string;
}

export interface UndoConflict extends Sides {
  path: string;
  file_id: number;
  version: number;
  kind: ConflictKind;
  message: string;
}

export interface UndoResult {
  reverted: string[];
  conflicts: string[];
  files: Omit<FileChange, 'version' | 'undone'>[];
  /** How many folders it removes or puts back. */
  folder_count: number;
  conflict_details: UndoConflict[];
  /** The undo's own run, which can be undone in turn. Absent if nothing was done. */
  run_id?: string;
}
