import { z } from 'zod';
import type { Sides } from './activity';

export const proposalStatus = z.enum(['pending', 'accepted', 'rejected']);
export type ProposalStatus = z.infer<typeof proposalStatus>;

export type ProposalKind = 'write' | 'delete' | 'move' | 'create_folder' | 'delete_folder';

/** Why a change waits: the token may only propose, a policy says so, or its run met the brake. */
export type HeldBy = 'access' | 'policy' | 'brake';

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

export interface Proposal extends ProposalOutcome {
  kind: ProposalKind;
  /** A write that makes a new file. */
  creates?: boolean;
  new_path?: string;
  at: string;
  actor: string;
  run_id?: string;
  reason?: string;
  held_by: HeldBy;
  diff: string;
}

export interface ProposalList {
  proposals: Proposal[];
  next_cursor?: string;
}

/** A proposal as it would apply now. */
export interface ProposalDetail extends Proposal, Sides {
  conflict?: string;
  /** Of the note that `current` is; 0 if there is none. */
  current_version?: number;
}

export interface RunDecision {
  decided: string[];
  /** Left pending. */
  conflicts: { id: string; path: string; message: string }[];
}

export interface InboxSummary {
  pending_count: number;
  /** The runs with changes that the brake is holding. */
  braked: { run_id: string; actor: string; count: number }[];
}

export interface TrashList {
  trash: {
    id: number;
    path: string;
    kind: 'note' | 'attachment';
    deleted: string;
    actor: string;
    reason?: string;
  }[];
  next_cursor?: string;
}
