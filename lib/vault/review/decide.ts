import * as z from 'zod';
import { isTephraError, TephraError } from '../../errors';
import { decodeNote, encodeNote } from '../../markdown/encoding';
import { keepLineEnds } from '../../markdown/line-ends';
import { isNotePath } from '../../markdown/paths';
import { type Change, change, type Written, written } from '../../shapes/notes';
import { type RunDecision, runDecision } from '../../shapes/review';
import type { StoredProposal } from '../../store/contract/proposal-types';
import type { VaultWriter } from '../../store/contract/writer-types';
import { hashOf } from '../../store/vault/content';
import { isHeavyNote } from '../../workers/thresholds';
import { commitChange } from '../core/commit-or-hold';
import { ifVersion, text } from '../core/fields';
import { assertOutsidePackages } from '../core/node-modules';
import { type Context, defineOperation } from '../core/operation';
import { assertSize, assertVersion, requireIndex } from '../core/preconditions';
import { storedView } from '../core/vault-view';
import { withWarnings } from '../core/with-warnings';
import { removeFolder } from '../files/folders';
import { moveUnderLock } from '../move/move-note';
import { type Assessment, assess, requireProposal } from './assess';
import { foreseeConflicts } from './foresee-conflicts';
import { Holdback } from './holdback';

const comment = z.string().max(2000).optional();

const acceptance = z.strictObject({
  /** The owner's own version of the note, in place of the proposed one. */
  content: text.optional(),
  /** Let the proposal win a conflict. */
  force: z.boolean().default(false),
  if_version: ifVersion,
  comment,
});
type Acceptance = z.output<typeof acceptance>;

function editedBytes(context: Context, { path, current, wanted }: Assessment, content: string): Uint8Array {
  if (!wanted || !isNotePath(path))
    throw new TephraError('invalid_input', "Only a note's text can be edited. Leave content out.");
  const { text: before, encoding } = decodeNote(current ?? wanted);
  const bytes = encodeNote(keepLineEnds(before, content), encoding);
  assertSize(context.limits, path, bytes.length);
  context.restartOnWorkerIf(isHeavyNote(bytes));
  return bytes;
}

async function carryOut(
  owner: Context,
  writer: VaultWriter,
  proposal: StoredProposal,
  assessment: Assessment,
  request: Acceptance,
): Promise<Change> {
  const { id, kind, actor, run, call, folders = [] } = proposal;
  const { path, newPath, file, wanted, conflict, isBlocked } = assessment;
  if (isBlocked)
    throw new TephraError('version_conflict', conflict ?? '', { current_version: file?.version ?? 0 });
  assertVersion(path, file, request.if_version);
  const bytes = request.content === undefined ? wanted : editedBytes(owner, assessment, request.content);
  const isOverruled = request.content !== undefined || (request.force && kind !== 'move');
  if (conflict && !isOverruled)
    throw new TephraError('version_conflict', `${conflict} Open it to settle that, or reject it.`, {
      current_version: file?.version ?? 0,
    });

  // History credits the agent and its run, unless the owner edited the text.
  const edited = bytes !== undefined && wanted !== undefined && Buffer.compare(bytes, wanted) !== 0;
  const accepts = { id, edited, comment: request.comment, path: newPath ?? path };
  const context = { ...owner, author: edited ? { ...owner.author, accepts } : { actor, run, call, accepts } };
  const reason = edited ? `Edited and accepted a proposal by ${actor.name}` : proposal.reason;

  if (newPath && newPath !== path) {
    // Rewrite links with the token's folders, so that they cannot reveal a path outside them.
    const asToken = { ...context, caller: { ...owner.caller, folders } };
    const move = { path: file ? path : `${path}/`, new_path: newPath, reason };
    return moveUnderLock(asToken, storedView(owner.vault, writer), move);
  }
  if (kind === 'delete_folder' && (await owner.vault.findFolder(path)))
    return removeFolder(context, writer, path, reason);
  if (kind === 'create_folder')
    return commitChange(context, writer, { path, reason, steps: [{ type: 'createFolder', path }] });
  if (kind === 'delete' && file)
    return commitChange(context, writer, { path, reason, steps: [{ type: 'delete', path }] });
  if (bytes && hashOf(bytes) !== file?.hash)
    return commitChange(context, writer, { path, reason, steps: [{ type: 'write', path, bytes }] });
  // The vault is already as proposed.
  return { ...(await commitChange(context, writer, { path, reason, steps: [] })), version: file?.version };
}

async function requirePending(context: Context, id: string): Promise<StoredProposal> {
  const proposal = await requireProposal(context, id);
  const { status } = proposal;
  if (status !== 'pending')
    throw new TephraError('version_conflict', `This proposal has already been ${status}.`, { status });
  return proposal;
}

function accept(context: Context, id: string, request: Acceptance, holdback?: Holdback): Promise<Written> {
  return context.vault.write(async (writer) => {
    const proposal = await requirePending(context, id);
    assertOutsidePackages(proposal.path);
    const assessment = await assess(context, writer, proposal);
    if (!assessment.conflict) holdback?.assertMayGo(proposal, assessment);
    const change = await carryOut(context, writer, proposal, assessment, request);
    return request.content === undefined ? withWarnings(change, assessment.warnings) : change;
  });
}

function reject(context: Context, id: string, comment: string | undefined): Promise<Change> {
  return context.vault.write(async (writer) => {
    const { path } = await requirePending(context, id);
    await writer.decide({ id, status: 'rejected', comment });
    return { status: 'ok', path };
  });
}

export const acceptProposal = defineOperation({
  name: 'accept_proposal',
  summary: 'Accept a proposal',
  requires: 'owner',
  route: { address: 'POST /api/proposals/{id}/accept', group: 'Review' },
  changes: () => true,
  input: acceptance.extend({ id: z.string() }),
  output: written,
  async run(context, { id, ...request }): Promise<Written> {
    await requireIndex(context);
    return accept(context, id, request);
  },
});

export const rejectProposal = defineOperation({
  name: 'reject_proposal',
  summary: 'Reject a proposal',
  requires: 'owner',
  route: { address: 'POST /api/proposals/{id}/reject', group: 'Review' },
  changes: () => true,
  input: z.strictObject({ id: z.string(), comment }),
  output: change,
  run: (context, { id, comment }) => reject(context, id, comment),
});

const runRequest = z.strictObject({
  id: z.string(),
  /** The last proposal that the owner has seen. Any that came after it keep waiting. */
  through: z.string().optional(),
  comment,
});

async function waitingIn(
  context: Context,
  { id: run, through }: z.output<typeof runRequest>,
): Promise<StoredProposal[]> {
  context.restartOnWorkerIf(true);
  const last = through === undefined ? Infinity : (await requireProposal(context, through)).position;
  const waiting = await context.vault.proposals.list(
    { status: 'pending', run },
    { limit: Number.MAX_SAFE_INTEGER },
  );
  return waiting.map(({ row }) => row).filter(({ position }) => position <= last);
}

async function decideEach(
  proposals: readonly StoredProposal[],
  decide: (id: string) => Promise<Written>,
): Promise<RunDecision> {
  const result: RunDecision = { decided: [], conflicts: [] };
  for (const { id, path } of proposals) {
    try {
      const { warnings } = await decide(id);
      result.decided.push(id);
      if (warnings) (result.warnings ??= []).push(...warnings);
    } catch (error) {
      if (!isTephraError(error)) throw error;
      result.conflicts.push({ id, path, message: error.message });
    }
  }
  return result;
}

export const acceptRun = defineOperation({
  name: 'accept_run',
  summary: "Accept a run's proposals",
  requires: 'owner',
  route: { address: 'POST /api/runs/{id}/accept', group: 'Review' },
  changes: () => true,
  input: runRequest,
  output: runDecision,
  async run(context, input): Promise<RunDecision> {
    await requireIndex(context);
    const holdback = new Holdback(context);
    const waiting = await waitingIn(context, input);
    await holdback.expect(await context.vault.write((writer) => foreseeConflicts(context, writer, waiting)));
    return decideEach(waiting, (id) =>
      accept(context, id, { force: false, comment: input.comment }, holdback).catch(
        async (error: unknown) => {
          await holdback.noteFailure(id);
          throw error;
        },
      ),
    );
  },
});

export const rejectRun = defineOperation({
  name: 'reject_run',
  summary: "Reject a run's proposals",
  requires: 'owner',
  route: { address: 'POST /api/runs/{id}/reject', group: 'Review' },
  changes: () => true,
  input: runRequest,
  output: runDecision,
  run: async (context, input) =>
    decideEach(await waitingIn(context, input), (id) => reject(context, id, input.comment)),
});
