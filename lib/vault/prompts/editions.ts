import { canReach } from '../../access/caller';
import { TephraError } from '../../errors';
import type { LabelledNote } from '../../store/contract/prompt-types';
import { BULKY_BYTES } from '../../workers/thresholds';
import type { Context } from '../core/operation';
import type { BuiltIn } from './built-in';
import { type Reading, readDefinition, TOO_LARGE } from './definition';
import { parseSelector } from './selector';

export const DEFAULT_LABEL = 'production';
/** A range looks this far back for a version that can be served. */
const MOST_TRIED = 50;

export type PromptSource = LabelledNote | BuiltIn;

/** One version of a prompt. */
export type Edition = Reading & { version: number; hash: string };

export function isBuiltIn(source: PromptSource): source is BuiltIn {
  return 'source' in source;
}

export function labelsOf(source: PromptSource): Map<string, number> {
  return isBuiltIn(source) ? new Map<string, number>() : source.labels;
}

export function labelsOn(source: PromptSource, version: number): string[] {
  return [...labelsOf(source)].filter(([, pinned]) => pinned === version).map(([label]) => label);
}

export async function readEdition(
  { vault, limits }: Context,
  { version, hash }: { version: number; hash: string },
): Promise<Edition> {
  const bytes = await vault.history.content(hash);
  return {
    version,
    hash,
    ...(bytes ? readDefinition(bytes, limits) : { problem: 'Its text is not stored.' }),
  };
}

export async function latestEdition(context: Context, source: PromptSource): Promise<Edition> {
  const { version, hash } = source;
  if (isBuiltIn(source))
    return { version, hash, ...readDefinition(Buffer.from(source.source), context.limits) };
  return source.size > BULKY_BYTES ? { version, hash, ...TOO_LARGE } : readEdition(context, source);
}

/** A deletion does not count as a version, and nor does one made outside the caller's folders. */
export async function editionAt(
  context: Context,
  source: PromptSource,
  version: number,
): Promise<Edition | undefined> {
  if (version === source.version) return latestEdition(context, source);
  const revision = isBuiltIn(source) ? undefined : await context.vault.history.revision(source.id, version);
  if (!revision?.hash || !canReach(context.caller, revision.path)) return undefined;
  return readEdition(context, { version, hash: revision.hash });
}

/**
 * The version served when the caller names none. If the labelled version cannot be read, a draft is never served
 * instead.
 */
export async function defaultEdition(context: Context, source: PromptSource): Promise<Edition> {
  const version = labelsOf(source).get(DEFAULT_LABEL) ?? source.version;
  const problem = `The version labelled ${DEFAULT_LABEL} cannot be read.`;
  return (await editionAt(context, source, version)) ?? { version, hash: '', problem };
}

async function newestWithin(
  context: Context,
  source: PromptSource,
  { lowest, highest }: { lowest: number; highest: number },
): Promise<Edition | undefined> {
  if (lowest === highest) return editionAt(context, source, lowest);
  const slice = { scope: context.caller.folders, after: [highest + 1], limit: MOST_TRIED };
  const versions = isBuiltIn(source)
    ? [source.version]
    : (await context.vault.history.revisions(source.id, slice)).map(({ row }) => row.version);
  for (const version of versions.filter((candidate) => candidate >= lowest && candidate <= highest)) {
    const edition = await editionAt(context, source, version);
    if (edition && edition.problem === undefined) return edition;
  }
  return undefined;
}

export async function selectEdition(
  context: Context,
  source: PromptSource,
  wanted: string,
): Promise<Edition> {
  const selector = parseSelector(wanted);
  const labels = new Map([...labelsOf(source), ['latest', source.version]]);
  const edition =
    'label' in selector
      ? await editionAt(context, source, labels.get(selector.label) ?? 0)
      : await newestWithin(context, source, selector);
  if (edition) return edition;
  const known = [...labels].map(([label, version]) => `${label} (${version})`).join(', ');
  throw new TephraError(
    'not_found',
    `No version of this prompt matches "${wanted}". Its labels are: ${known}.`,
  );
}
