import type { HeldBy, InboxSummary, ProposalKind, ProposalStatus } from '../../shapes/review';
import type { Actor, Keyed, Slice } from './common-types';
import type { VaultPath } from './vault-path';

export interface ProposalDraft {
  kind: ProposalKind;
  path: VaultPath;
  newPath?: VaultPath;
  /** Lets the proposal follow its file through moves. */
  fileId?: number;
  /** If the file does not exist yet, the position of the pending proposal that creates it. */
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
  /** A sequence number: later proposals have higher ones. */
  position: number;
  status: ProposalStatus;
  at: number;
  /** The id of the vault's newest change when the proposal was made. */
  lastChange: number;
  actor: Actor;
  run?: string;
  call?: number;
  reason?: string;
  heldBy: HeldBy;
  /** The hashes of `base` and `bytes`, for `VaultHistory.content`. */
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
