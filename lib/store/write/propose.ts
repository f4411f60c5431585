import { describeLimit } from '../../config';
import { TephraError } from '../../errors';
import type { HeldBy } from '../../shapes/review';
import type { Decision, ProposalDraft } from '../contract/proposal-types';
import type { Author } from '../contract/writer-types';
import { deflate, hashOf } from '../vault/content';
import type { VaultHandles } from '../vault/handles';
import { assertWithinQuota } from './quota';

/** Stores changes for the owner to review, and gives their ids. The write lock must be held. */
export async function propose(
  handles: VaultHandles,
  drafts: readonly ProposalDraft[],
  author: Author,
  heldBy: HeldBy,
): Promise<string[]> {
  const { disk, history, limits, proposals } = handles;
  if (proposals.pendingCount() + drafts.length > limits.pendingProposals) {
    const limit = describeLimit(limits, 'pendingProposals');
    const message = `The owner's inbox is full: the limit in pending changes is ${limit}. Ask them to review it.`;
    throw new TephraError('quota_exceeded', message);
  }

  const contents = new Map<string, Uint8Array>();
  const keep = async (bytes: Uint8Array | undefined): Promise<string | undefined> => {
    const hash = bytes && hashOf(bytes);
    if (bytes && hash && !history.hasContent(hash)) contents.set(hash, await deflate(bytes));
    return hash;
  };
  const rows: Parameters<typeof proposals.add>[0][] = [];
  for (const draft of drafts) {
    // Refuse a proposal that could never be accepted now, while the agent can still correct it.
    if (draft.kind === 'write') disk.assertWritable(draft.path, 'file');
    if (draft.kind === 'create_folder') disk.assertWritable(draft.path, 'folder');
    rows.push({ ...draft, baseHash: await keep(draft.base), hash: await keep(draft.bytes) });
  }
  assertWithinQuota(handles, {
    files: 0,
    bytes: [...contents.values()].reduce((sum, { length }) => sum + length, 0),
  });

  return changeInbox(handles, () => {
    for (const [hash, deflated] of contents) history.keepContent(hash, deflated);
    return rows.map((row) => proposals.add(row, author, heldBy));
  });
}

export function decide(handles: VaultHandles, decision: Decision): void {
  changeInbox(handles, () => handles.proposals.decide(decision));
}

function changeInbox<T>({ db, events }: VaultHandles, work: () => T): T {
  const result = db.transaction(() => {
    events.append({ type: 'review' });
    return work();
  });
  events.deliver();
  return result;
}
