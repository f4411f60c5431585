import * as z from 'zod';
import { TephraError } from '../../errors';
import { type PromptVersion, type PromptVersions, promptVersions } from '../../shapes/prompts';
import { BULKY_BYTES } from '../../workers/thresholds';
import * as fields from '../core/fields';
import { defineOperation } from '../core/operation';
import { readPage } from '../core/paging';
import { requirePromptAt } from './catalog';
import { editionAt, labelsOn, readEdition } from './editions';
import { LABEL } from './selector';

const MOST_LABELS = 20;
/** Each version on a page is parsed. */
const MOST_VERSIONS = 100;

export const getPromptVersions = defineOperation({
  name: 'get_prompt_versions',
  summary: "A prompt's versions",
  requires: 'read',
  route: { address: 'GET /api/prompts/{path}', group: 'Prompts' },
  input: z.strictObject({ path: fields.notePath, ...fields.paging }),
  output: promptVersions,
  async run(context, { path, limit = 50, cursor }): Promise<PromptVersions> {
    const { vault } = context;
    const { source } = await requirePromptAt(context, path);
    const uses = new Map((await vault.prompts.uses(source.id)).map((use) => [use.version, use]));
    const request = { list: 'prompt versions', limit: Math.min(limit, MOST_VERSIONS), cursor };
    const { rows, ...rest } = await readPage(context, request, (slice) =>
      vault.history.revisions(source.id, slice),
    );

    context.restartOnWorkerIf(rows.length * source.size > BULKY_BYTES);
    const versions: PromptVersion[] = [];
    for (const { version, hash, at, actor, reason } of rows) {
      if (hash === undefined) continue;
      const edition = await readEdition(context, { version, hash });
      const use = uses.get(version);
      versions.push({
        version,
        sha256: hash,
        at: new Date(at).toISOString(),
        actor: actor.name,
        reason,
        labels: labelsOn(source, version),
        uses: use?.count ?? 0,
        last_used: use && new Date(use.lastUsed).toISOString(),
        arguments: edition.problem === undefined ? edition.definition.arguments : [],
        problem: edition.problem,
      });
    }
    return { versions, ...rest };
  },
});

/** For the owner only: labels are how they choose which of an agent's edits other agents get. */
export const setPromptLabel = defineOperation({
  name: 'set_prompt_label',
  summary: 'Move or remove a label',
  requires: 'owner',
  route: { address: 'PATCH /api/prompts/{path}', group: 'Prompts' },
  changes: () => true,
  input: z.strictObject({
    path: fields.notePath,
    label: z
      .string()
      .trim()
      .toLowerCase()
      .regex(LABEL, 'must be a letter and up to 39 letters, digits, - and _, but not "latest" or like "v2"'),
    /** Left out, it removes the label. */
    version: fields.version.optional(),
  }),
  output: z.object({ path: z.string(), labels: z.record(z.string(), z.number()) }),
  async run(context, { path, label, version }): Promise<{ path: string; labels: Record<string, number> }> {
    const { source } = await requirePromptAt(context, path);
    const { labels } = source;
    // Under the lock, so that the version cannot leave history between the check and the pin.
    await context.vault.write(async () => {
      if (version === undefined) labels.delete(label);
      else {
        const edition = await editionAt(context, source, version);
        if (!edition)
          throw new TephraError(
            'not_found',
            `"${source.path}" has no version ${version}. Pick one of its own.`,
          );
        if (edition.problem !== undefined)
          throw new TephraError('invalid_input', `Version ${version} cannot be served. ${edition.problem}`);
        if (labels.set(label, version).size > MOST_LABELS)
          throw new TephraError(
            'invalid_input',
            `A prompt can have ${MOST_LABELS} labels. Remove one first.`,
          );
      }
      await context.vault.prompts.setLabel(source, label, version, context.caller.actor);
    });
    return { path: source.path, labels: Object.fromEntries(labels) };
  },
});
