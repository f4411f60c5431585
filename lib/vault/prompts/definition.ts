import * as z from 'zod';
import type { Limits } from '../../config';
import { decodeNote } from '../../markdown/encoding';
import { parseNote } from '../../markdown/parse-note';
import { foldName, isInside, nameOf, withoutNoteExtension } from '../../markdown/paths';
import { placeholdersIn } from '../../markdown/prompt/placeholders';
import { readTurns, type Turn } from '../../markdown/prompt/template';
import { abbreviate } from '../../markdown/text';
import type { PromptArgument, PromptFacts } from '../../shapes/prompts';
import { BULKY_BYTES } from '../../workers/thresholds';
import { isRecord } from '../core/arguments';
import { declarations, flag, withoutNulls } from './arguments';

export const PROMPT_FOLDER = 'Prompts';
const MOST_ARGUMENTS = 50;
const MODEL_SETTINGS = ['temperature', 'top_p', 'max_tokens'];

export function isPromptPath(path: string): boolean {
  return isInside(foldName(path), foldName(PROMPT_FOLDER));
}

/** Clients turn a prompt's name into a slash command, so it holds no spaces; `@` starts a version. */
export function asPromptName(text: string): string {
  return foldName(text.trim()).replace(/[\s@/]+/g, '-');
}

export function promptNameOf(path: string, { name }: Record<string, unknown>): string {
  const given = typeof name === 'string' || typeof name === 'number' ? String(name).trim() : '';
  return asPromptName(given.slice(0, 200) || withoutNoteExtension(nameOf(path)));
}

/** Other properties are allowed, and ignored. */
const frontmatter = z.object({
  name: z.union([z.string().max(200), z.number()], 'must be a short text').optional(),
  description: z.union([z.string(), z.number()], 'must be text').optional(),
  enabled: flag.optional(),
  model: z
    .union([z.string(), z.record(z.string(), z.unknown())], "must be a model's name, or a map of settings")
    .optional(),
  arguments: declarations.default([]),
});

export interface Definition extends PromptFacts {
  metadata: Record<string, unknown>;
  turns: Turn[];
}

/** One version of a prompt as read, or the sentence that says why it cannot be served. */
export type Reading = { definition: Definition; problem?: undefined } | { problem: string };

export const TOO_LARGE: Reading = { problem: `It is larger than ${BULKY_BYTES / 1024} KiB.` };

function describeIssue({ path, message }: z.core.$ZodIssue): string {
  const place = path
    .map((step) => (typeof step === 'number' ? `entry ${step + 1}` : String(step)))
    .join(', ');
  const isPredicate = /^[a-z]/.test(message);
  return `In its properties, ${place}${isPredicate ? '' : ':'} ${abbreviate(message, 200)}.`;
}

/** A placeholder that the frontmatter does not declare is a required text. */
function withUndeclared(declared: PromptArgument[], turns: Turn[]): PromptArgument[] {
  const parts = turns.flatMap(({ template }) => template);
  const used = new Set(
    parts.flatMap((part) => placeholdersIn(typeof part === 'string' ? part : part.written)),
  );
  for (const { name } of declared) used.delete(name);
  return [...declared, ...[...used].map((name) => ({ name, type: 'string' as const, required: true }))];
}

/** Model settings may be top-level properties, since Obsidian's properties editor cannot nest them under `model`. */
function modelOf(
  model: string | Record<string, unknown> | undefined,
  metadata: Record<string, unknown>,
): Record<string, unknown> | undefined {
  const settings = {
    ...Object.fromEntries(
      MODEL_SETTINGS.filter((key) => typeof metadata[key] === 'number').map((key) => [key, metadata[key]]),
    ),
    ...[metadata.model_config, metadata.config].find(isRecord),
    ...(typeof model === 'string' ? { name: model } : model),
  };
  return Object.keys(settings).length > 0 ? settings : undefined;
}

export function readDefinition(bytes: Uint8Array, limits: Limits): Reading {
  if (bytes.length > BULKY_BYTES) return TOO_LARGE;
  const { text } = decodeNote(bytes);
  const { metadata, tags, warnings, bodyOffset } = parseNote('', text, limits);
  if (warnings[0]) return { problem: warnings[0].message };
  const parsed = frontmatter.safeParse(withoutNulls(metadata));
  if (!parsed.success) return { problem: parsed.error.issues.slice(0, 3).map(describeIssue).join(' ') };

  const turns = readTurns(text.slice(bodyOffset));
  if (turns.length === 0) return { problem: 'It has no text yet.' };
  const all = withUndeclared(parsed.data.arguments, turns);
  if (all.length > MOST_ARGUMENTS) return { problem: `It has more than ${MOST_ARGUMENTS} arguments.` };

  const { description } = parsed.data;
  const model = modelOf(parsed.data.model, metadata);
  return {
    definition: {
      ...(description !== undefined && { description: abbreviate(String(description), 1000) }),
      ...(model !== undefined && { model }),
      tags: tags.slice(0, 50),
      arguments: all,
      metadata,
      turns,
    },
  };
}
