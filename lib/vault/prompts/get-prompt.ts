import * as z from 'zod';
import { TephraError } from '../../errors';
import { log } from '../../log';
import { type FilledPrompt, filledPrompt } from '../../shapes/prompts';
import { type Context, defineOperation, loggedAsRead } from '../core/operation';
import { jsonBytes } from '../core/paging';
import { argumentValue, valuesFor } from './arguments';
import { type Prompt, requirePrompt, requirePromptAt } from './catalog';
import { isBuiltIn, labelsOn, selectEdition } from './editions';
import { fillTurns, promptTooLarge } from './fill';

/** Room for what a door puts around each message. */
const MESSAGE_BYTES = 60;

const input = z.strictObject({
  /** `name` or `name@version`. */
  name: z.string().max(1000).optional(),
  /** In place of a name: any note under `Prompts/`, even one that is switched off. Always a preview. */
  path: z.string().optional(),
  version: z.string().max(100).optional(),
  arguments: z.record(z.string(), argumentValue.nullable()).default({}),
  /** Keeps the placeholders of missing arguments, and is not counted as a use. */
  preview: z.boolean().default(false),
});

async function findPrompt(
  context: Context,
  { name, path, version }: z.output<typeof input>,
): Promise<{ prompt: Prompt; wanted?: string }> {
  if (path !== undefined && name === undefined)
    return { prompt: await requirePromptAt(context, path), wanted: version };
  if (name === undefined || path !== undefined)
    throw new TephraError('invalid_input', 'Give either the name of a prompt or the path of its note.');
  const [bare = '', ...suffix] = name.split('@');
  if (suffix.length > 0 && version !== undefined)
    throw new TephraError('invalid_input', 'The version is given twice. Keep one.');
  return { prompt: await requirePrompt(context, bare), wanted: version ?? (suffix.join('@') || undefined) };
}

export const getPrompt = defineOperation({
  name: 'get_prompt',
  summary: 'Fill in a prompt',
  requires: 'read',
  route: { address: 'POST /api/prompts', group: 'Prompts' },
  logged: loggedAsRead,
  input,
  output: filledPrompt,
  async run(context, request): Promise<FilledPrompt> {
    const { prompt, wanted } = await findPrompt(context, request);
    const { name, source } = prompt;
    const edition = wanted === undefined ? prompt.edition : await selectEdition(context, source, wanted);
    const { version, hash } = edition;
    if (edition.problem !== undefined)
      throw new TephraError(
        'invalid_input',
        `Version ${version} of "${name}" cannot be served. ${edition.problem}`,
      );

    const { turns, metadata, arguments: declared, ...facts } = edition.definition;
    const isPreview = request.preview || request.path !== undefined;
    const path = isBuiltIn(source) ? undefined : source.path;
    const values = valuesFor(declared, request.arguments, isPreview);
    const filled: FilledPrompt = {
      name,
      path,
      version,
      sha256: hash,
      labels: labelsOn(source, version),
      ...facts,
      ...(await fillTurns(context, path ?? '', turns, values)),
    };
    if (jsonBytes(filled) + MESSAGE_BYTES * (filled.messages.length + 1) > context.maxBytes)
      throw promptTooLarge(context.maxBytes);

    if (!isPreview && !isBuiltIn(source)) {
      // A full disk should not stop reading.
      await context.vault.prompts
        .countUse(source.id, version)
        .catch((error: unknown) => log.warn({ err: error }, 'The use of a prompt was not counted'));
    }
    return filled;
  },
});
