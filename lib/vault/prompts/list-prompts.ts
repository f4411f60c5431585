import * as z from 'zod';
import { abbreviate } from '../../markdown/text';
import { type PromptList, promptList, type PromptSummary } from '../../shapes/prompts';
import type { Keyed, Slice } from '../../store/contract/common-types';
import { BULKY_BYTES } from '../../workers/thresholds';
import { paging } from '../core/fields';
import { type Context, defineOperation } from '../core/operation';
import { mapRows, readIndexPage } from '../core/paging';
import { claimsByName, type Prompt, settleClaims } from './catalog';
import { isBuiltIn, labelsOf } from './editions';

export function summaryOf({ name, source, status, edition, warnings }: Prompt): PromptSummary {
  const { turns, metadata, ...facts } =
    edition.problem === undefined ? edition.definition : { tags: [], arguments: [], turns: [], metadata: {} };
  return {
    name,
    title: abbreviate(source.title, 200),
    ...(isBuiltIn(source) ? { source: source.source, uses: 0 } : { path: source.path, uses: source.uses }),
    status,
    ...facts,
    version: edition.version,
    latest_version: source.version,
    labels: Object.fromEntries(labelsOf(source)),
    warnings,
  };
}

/** Prompts by name. Only the notes that the slice takes are read. */
async function slicePrompts(
  context: Context,
  { after, limit }: Slice,
  keep: (prompt: Prompt) => boolean,
): Promise<Keyed<Prompt>[]> {
  const [lastName, lastId] = [String(after?.[0] ?? ''), Number(after?.[1] ?? 0)];
  const claims = [...(await claimsByName(context))]
    .filter(([name]) => name >= lastName)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const found: Keyed<Prompt>[] = [];
  let bytes = 0;
  for (const [name, sources] of claims) {
    if (found.length >= limit) break;
    for (const source of sources) bytes += isBuiltIn(source) ? 0 : source.size;
    context.restartOnWorkerIf(bytes > BULKY_BYTES);
    for (const prompt of (await settleClaims(context, name, sources)).filter(keep)) {
      const id = isBuiltIn(prompt.source) ? Number.MAX_SAFE_INTEGER : prompt.source.id;
      if (name !== lastName || id > lastId) found.push({ row: prompt, key: [name, id] });
    }
  }
  return found.slice(0, limit);
}

/** Every note under `Prompts/` and the built-in prompts, or only those with a `status`. */
export const listPrompts = defineOperation({
  name: 'list_prompts',
  summary: 'List prompts',
  requires: 'read',
  route: { address: 'GET /api/prompts', group: 'Prompts' },
  isRoutine: true,
  input: z.strictObject({
    status: z.enum(['active', 'disabled', 'broken', 'duplicate']).optional(),
    ...paging,
  }),
  output: promptList,
  async run(context, { status, limit = 100, cursor }): Promise<PromptList> {
    const keep = (prompt: Prompt): boolean => status === undefined || prompt.status === status;
    const { rows, ...rest } = await readIndexPage(
      context,
      { list: 'prompts', limit, cursor },
      async (slice) => mapRows(await slicePrompts(context, slice, keep), summaryOf),
    );
    return { prompts: rows, ...rest };
  },
});
