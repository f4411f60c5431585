import * as z from 'zod';
import {
  type InboxSummary,
  inboxSummary,
  type Proposal,
  type ProposalDetail,
  proposalDetail,
  type ProposalList,
  proposalList,
  type ProposalOutcome,
  proposalOutcome,
  proposalStatus,
} from '../../shapes/review';
import type { StoredProposal } from '../../store/contract/proposal-types';
import type { DiffMaker } from '../activity/runs';
import { paging } from '../core/fields';
import { LISTED_DIFF_BYTES, noteText, storedDiffs } from '../core/file-diff';
import { type Context, defineOperation } from '../core/operation';
import { readPage } from '../core/paging';
import { assess, requireProposal } from './assess';
import { readListing } from './hold';

export function outcomeOf({
  id,
  status,
  path,
  newPath,
  comment,
  edited,
  version,
}: StoredProposal): ProposalOutcome {
  return { id, status, path: newPath ?? path, comment, edited: edited || undefined, version };
}

async function folderDiff(context: Context, proposal: StoredProposal): Promise<string> {
  const paths = [...(await readListing(context, proposal)).keys()];
  return paths.length === 0
    ? ''
    : `@@ -1,${paths.length} +0,0 @@\n${paths.map((path) => `-${path}\n`).join('')}`;
}

async function presentProposal(
  context: Context,
  proposal: StoredProposal,
  diffOf: DiffMaker,
): Promise<Proposal> {
  const { kind, path, newPath, at, actor, run, reason, heldBy, baseHash, hash } = proposal;
  return {
    ...outcomeOf(proposal),
    kind,
    path,
    creates: kind === 'write' ? baseHash === undefined : undefined,
    new_path: newPath,
    at: new Date(at).toISOString(),
    actor: actor.name,
    run_id: run,
    reason,
    held_by: heldBy,
    diff: kind === 'delete_folder' ? await folderDiff(context, proposal) : await diffOf(path, baseHash, hash),
  };
}

export const listProposals = defineOperation({
  name: 'list_proposals',
  summary: 'List proposals',
  requires: 'owner',
  route: { address: 'GET /api/proposals', group: 'Review' },
  input: z.strictObject({
    status: proposalStatus.default('pending'),
    run_id: z.string().optional(),
    ...paging,
  }),
  output: proposalList,
  async run(context, { status, run_id, limit = 100, cursor }): Promise<ProposalList> {
    const { rows, ...rest } = await readPage(
      context,
      { list: `proposals ${status}`, limit, cursor },
      (slice) => context.vault.proposals.list({ status, run: run_id }, slice),
    );
    const [proposals, diffOf]: [Proposal[], DiffMaker] = [[], storedDiffs(context, LISTED_DIFF_BYTES)];
    for (const row of rows) proposals.push(await presentProposal(context, row, diffOf));
    return { proposals, ...rest };
  },
});

/** What became of a change that had to wait. A token may ask only about its own. */
export const getProposal = defineOperation({
  name: 'get_proposal',
  summary: 'What became of a proposal',
  requires: 'read',
  route: { address: 'GET /api/proposals/{id}/outcome', group: 'Review' },
  input: z.strictObject({ id: z.string() }),
  output: proposalOutcome,
  run: async (context, { id }): Promise<ProposalOutcome> => outcomeOf(await requireProposal(context, id)),
});

/** A proposal in full, with the note as it is and as accepting would leave it. */
export const inspectProposal = defineOperation({
  name: 'inspect_proposal',
  summary: 'A proposal as it would apply now',
  requires: 'owner',
  route: { address: 'GET /api/proposals/{id}', group: 'Review' },
  input: z.strictObject({ id: z.string() }),
  output: proposalDetail,
  async run(context, { id }): Promise<ProposalDetail> {
    const proposal = await requireProposal(context, id);
    const shown = await presentProposal(context, proposal, storedDiffs(context, Infinity));
    if (proposal.status !== 'pending') return shown;
    const { path, file, current, wanted, conflict } = await context.vault.write((writer) =>
      assess(context, writer, proposal),
    );
    return {
      ...shown,
      path,
      conflict,
      current: noteText(path, current),
      wanted: noteText(path, wanted),
      current_version: file?.version ?? 0,
    };
  },
});

export const getInbox = defineOperation({
  name: 'get_inbox',
  summary: 'How much waits for review',
  requires: 'owner',
  route: { address: 'GET /api/inbox', group: 'Review' },
  input: z.strictObject({}),
  output: inboxSummary,
  run: ({ vault }): Promise<InboxSummary> => vault.proposals.summary(),
});
