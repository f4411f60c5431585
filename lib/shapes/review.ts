import * as z from 'zod';
import { sides } from './activity';
import { page, warning } from './notes';

export const proposalStatus = z.enum(['pending', 'accepted', 'rejected']);
export type ProposalStatus = z.infer<typeof proposalStatus>;

/** What the agent that made a proposal may know of it. */
export const proposalOutcome = z.object({
  id: z.string(),
  status: proposalStatus,
  path: z.string(),
  comment: z.string().optional(),
  /** The owner changed the text before accepting it. */
  edited: z.boolean().optional(),
  version: z.number().optional(),
});
export type ProposalOutcome = z.infer<typeof proposalOutcome>;

const proposal = proposalOutcome.extend({
  kind: z.enum(['write', 'delete', 'move', 'create_folder', 'delete_folder']),
  /** A write that makes a new file. */
  creates: z.boolean().optional(),
  new_path: z.string().optional(),
  at: z.string(),
  actor: z.string(),
  run_id: z.string().optional(),
  reason: z.string().optional(),
  /** Why it waits: the token may only propose, a policy requires approval, or its run hit the brake. */
  held_by: z.enum(['access', 'policy', 'brake']),
  diff: z.string(),
});
export type Proposal = z.infer<typeof proposal>;
export type ProposalKind = Proposal['kind'];
export type HeldBy = Proposal['held_by'];

export const proposalList = z.object({ proposals: z.array(proposal), next_cursor: page.next_cursor });
export type ProposalList = z.infer<typeof proposalList>;

/** A proposal as it would apply now. */
export const proposalDetail = proposal.extend({
  ...sides,
  conflict: z.string().optional(),
  /** The version that `current` was read from; 0 if the note does not exist. */
  current_version: z.number().optional(),
});
export type ProposalDetail = z.infer<typeof proposalDetail>;

export const runDecision = z.object({
  decided: z.array(z.string()),
  /** Proposals that could not be applied, and are still pending. */
  conflicts: z.array(z.object({ id: z.string(), path: z.string(), message: z.string() })),
  /** About links that could not be kept pointing at their files. */
  warnings: z.array(warning).optional(),
});
export type RunDecision = z.infer<typeof runDecision>;

export const inboxSummary = z.object({
  pending_count: z.number(),
  /** The runs with changes that the brake is holding. */
  braked: z.array(z.object({ run_id: z.string(), actor: z.string(), count: z.number() })),
});
export type InboxSummary = z.infer<typeof inboxSummary>;
