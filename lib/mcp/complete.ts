import type { CompleteRequest, CompleteResult } from '@modelcontextprotocol/server';
import * as z from 'zod';
import { isTephraError } from '../errors';
import { foldName, isNotePath, nameOf } from '../markdown/paths';
import { type Context, defineOperation } from '../vault/core/operation';
import { jsonBytes } from '../vault/core/paging';
import { requirePrompt } from '../vault/prompts/catalog';
import { summaryOf } from '../vault/prompts/list-prompts';
import { exclusionOf, suggestedPaths } from '../vault/settings/excluded-files';
import { type Peer, performFor } from './peer';
import { VERSION_ARGUMENT } from './prompts';
import { decodeLeniently, FILES, NOTES, TAGS } from './resources/uri';
import { resultLimit } from './size';

/** The protocol's own limit. */
const MOST_VALUES = 100;
const FRAME_BYTES = 100;

async function pathsOf(context: Context, kind: 'notes' | 'attachments'): Promise<string[]> {
  await context.vault.indexed('briefly');
  return (await suggestedPaths(context)).filter((path) => isNotePath(path) === (kind === 'notes'));
}

async function forTemplate(context: Context, template: string): Promise<string[]> {
  if (template.startsWith(NOTES)) return pathsOf(context, 'notes');
  if (template.startsWith(FILES)) return pathsOf(context, 'attachments');
  if (!template.startsWith(TAGS)) return [];
  await context.vault.indexed('briefly');
  const tags = await context.vault.index.tags({
    scope: context.caller.folders,
    excluded: await exclusionOf(context),
    limit: Number.MAX_SAFE_INTEGER,
  });
  return tags.map(({ row }) => row.tag);
}

async function forPrompt(context: Context, name: string, argumentName: string): Promise<string[]> {
  // Clients ask at each keystroke, perhaps about a prompt that has just gone.
  const found = await requirePrompt(context, name.split('@')[0] ?? '').catch((error: unknown) => {
    if (!isTephraError(error, 'not_found')) throw error;
  });
  if (!found) return [];
  const prompt = summaryOf(found);
  if (argumentName === VERSION_ARGUMENT) return [...Object.keys(prompt.labels), 'latest'];
  const argument = prompt.arguments.find((candidate) => candidate.name === argumentName);
  if (argument?.options) return argument.options.map(String);
  if (argument?.type === 'note') return pathsOf(context, 'notes');
  return argument?.type === 'boolean' ? ['true', 'false'] : [];
}

/** Ranks candidates: those that start with the text, then those whose file name does, then those that contain it. */
function matching(candidates: readonly string[], typed: string): string[] {
  const wanted = foldName(typed);
  const ranks: [string[], string[], string[]] = [[], [], []];
  for (const candidate of candidates) {
    const key = foldName(candidate);
    if (key.includes(wanted))
      ranks[key.startsWith(wanted) ? 0 : nameOf(key).startsWith(wanted) ? 1 : 2].push(candidate);
  }
  return ranks.flat();
}

const completeArgument = defineOperation({
  name: 'complete',
  summary: 'Complete an argument of a prompt or resource',
  requires: 'read',
  isRoutine: true,
  input: z.strictObject({
    template: z.string().default(''),
    prompt: z.string().optional(),
    argument: z.string().default(''),
    text: z.string(),
  }),
  output: z.custom<CompleteResult>(),
  async run(context, { template, prompt, argument, text }): Promise<CompleteResult> {
    const candidates = await (prompt ? forPrompt(context, prompt, argument) : forTemplate(context, template));
    const asTyped = matching(candidates, text);
    // Part of a URI may come percent-encoded.
    const all = asTyped.length > 0 || prompt ? asTyped : matching(candidates, decodeLeniently(text));
    let room = context.maxBytes - FRAME_BYTES;
    const values = all.slice(0, MOST_VALUES).filter((value) => (room -= jsonBytes(value) + 1) >= 0);
    return { completion: { values, total: all.length, hasMore: all.length > values.length } };
  },
});

export function complete(peer: Peer, { ref, argument }: CompleteRequest['params']): Promise<CompleteResult> {
  const about = ref.type === 'ref/prompt' ? { prompt: ref.name } : { template: ref.uri };
  const input = { ...about, argument: argument.name, text: argument.value };
  return performFor(peer, completeArgument, input, resultLimit(peer.services.config, 'resources'));
}
