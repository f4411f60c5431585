import type { HeldBy, InboxSummary, ProposalKind, ProposalStatus } from '../../shapes/review';
import type { Actor, Keyed, Slice } from './common-types';
import type { VaultPath } from './vault-path';

export interface ProposalDraft {
  kind: ProposalKind;
  path: VaultPath;
  newPath?: VaultPath;
  /** So that the proposal follows its file when that moves. */
  fileId?: number;
  /** For a file that is only proposed so far: the position of the proposal that creates it. */
  madeBy?: number;
  /** The token's folders. Absent in proposals from releases that did not store them. */
  folders?: readonly string[];
  /** What the agent's change started from: a file's bytes, or a folder's listing. */
  base?: Uint8Array;
  bytes?: Uint8Array;
}

export interface Decision {
  id: string;
  status: Exclude<ProposalStatus, 'pending'>;
  comment?: string;
  edited?: boolean;
  version?: number;
}

export interface StoredProposal extends Omit<ProposalDraft, 'base' | 'bytes'>, Omit<Decision, 'status'> {
  /** Grows with each proposal. */
  position: number;
  status: ProposalStatus;
  at: number;
  /** The id of the newest change when it was made. */
  lastChange: number;
  actor: Actor;
  run?: string;
  call?: number;
  reason?: string;
  heldBy: HeldBy;
  /** Contents, by their hash in history. */
  baseHash?: string;
  hash?: string;
}

export interface ProposalFilter {
  status: ProposalStatus;
  run?: string;
  actorId?: string;
}

export interface VaultProposals {
  get(id: string): Promise<StoredProposal | undefined>;
  /** Pending ones oldest first, which is the order to accept them in; decided ones newest first. */
  list(filter: ProposalFilter, slice: Omit<Slice, 'scope'>): Promise<Keyed<StoredProposal>[]>;
  pendingIn(run: string): Promise<number>;
  summary(): Promise<InboxSummary>;
}
