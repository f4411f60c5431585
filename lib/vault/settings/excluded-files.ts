import * as z from 'zod';
import { describeLimit } from '../../config';
import { foldName } from '../../markdown/paths';
import { abbreviate } from '../../markdown/text';
import type { Exclusion } from '../../store/contract/common-types';
import type { Context } from '../core/operation';
import { settingsFile, type SettingsFile } from './read-settings';

const MOST_FILTERS = 500;
const MOST_CHARACTERS = 1000;

function isValidPattern(source: string): boolean {
  try {
    new RegExp(source, 'i');
    return true;
  } catch {
    return false;
  }
}

/** Obsidian's "Excluded files": each filter is the start of a path, or a `/regex/`, and ignores case. */
export async function readExclusion({ vault, limits }: Context, app: SettingsFile): Promise<Exclusion> {
  const filters = app.get('userIgnoreFilters', z.array(z.unknown()), []);
  const skip = (filter: unknown, problem: string): void =>
    app.warn(
      `the excluded-files filter ${abbreviate(JSON.stringify(filter))} ${problem}, so it is not applied.`,
    );
  if (filters.length > MOST_FILTERS)
    app.warn(`only the first ${MOST_FILTERS} excluded-files filters are applied.`);

  const [prefixes, patterns]: [string[], string[]] = [[], []];
  for (const filter of filters.slice(0, MOST_FILTERS)) {
    const text = typeof filter === 'string' ? filter.trim() : undefined;
    const source = text && /^\/(.+)\/$/s.exec(text)?.[1];
    if (text === undefined) skip(filter, 'is not text');
    else if (text.length > MOST_CHARACTERS) skip(text, `is longer than ${MOST_CHARACTERS} characters`);
    else if (source && isValidPattern(source)) patterns.push(source);
    else if (source) skip(text, 'is not a valid regular expression');
    else if (text) prefixes.push(foldName(text));
  }
  if (patterns.length === 0) return { prefixes, paths: [] };

  const { paths, tooCostly } = await vault.index.matching(patterns);
  const limit = describeLimit(limits, 'regexMilliseconds');
  for (const source of tooCostly)
    skip(`/${source}/`, `is too costly (the limit in milliseconds is ${limit})`);
  return { prefixes, paths };
}

/**
 * What search, suggestions, mentions and the graph leave out. It is read on each call, so a change applies at
 * once.
 */
export async function exclusionOf(context: Context): Promise<Exclusion> {
  return readExclusion(context, await settingsFile('app').load(context));
}

export async function excludedTest(context: Context): Promise<(path: string) => boolean> {
  const { prefixes, paths } = await exclusionOf(context);
  const matched = new Set(paths);
  return (path) => {
    const key = prefixes.length > 0 ? foldName(path) : '';
    return matched.has(path) || prefixes.some((prefix) => key.startsWith(prefix));
  };
}

/** The paths that may be suggested to the caller. */
export async function suggestedPaths(context: Context): Promise<string[]> {
  const isExcluded = await excludedTest(context);
  return (await context.vault.index.paths(context.caller.folders)).filter((path) => !isExcluded(path));
}
