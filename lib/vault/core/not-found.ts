import { distance } from 'fastest-levenshtein';
import { TephraError } from '../../errors';
import { foldName, nameOf, withoutNoteExtension } from '../../markdown/paths';
import type { FileEntry } from '../../store/contract/common-types';
import type { StoredNote, VaultStore } from '../../store/contract/vault-store';
import { suggestedPaths } from '../settings/excluded-files';
import { filePathFor, notePathFor } from './check-paths';
import type { Context } from './operation';

const MOST_SUGGESTIONS = 5;

function bareName(path: string): string {
  return foldName(withoutNoteExtension(nameOf(path))).replace(/[\s_-]+/g, ' ');
}

/** Ranks a suggestion, lowest first: the same name in another folder, then a typo, then part of a name. */
function remoteness(wanted: string, name: string): number {
  const allowed = Math.max(1, Math.floor(wanted.length / 4));
  const slips = Math.abs(wanted.length - name.length) <= allowed ? distance(wanted, name) : Infinity;
  if (slips <= allowed) return slips;
  return wanted.length >= 3 && name.includes(wanted) ? allowed + name.length - wanted.length : Infinity;
}

export async function notFound(context: Context, path: string): Promise<TephraError> {
  const wanted = bareName(path);
  const suggestions = (await suggestedPaths(context))
    .map((candidate) => ({ candidate, rank: remoteness(wanted, bareName(candidate)) }))
    .filter(({ rank }) => rank !== Infinity)
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ candidate }) => candidate);
  const advice =
    suggestions.length > 0
      ? `Did you mean ${suggestions.map((suggestion) => `"${suggestion}"`).join(', ')}?`
      : 'Search or list the notes to find its path.';
  return new TephraError('not_found', `Nothing is at "${path}". ${advice}`, { suggestions });
}

export async function requireNote(context: Context, input: string): Promise<StoredNote> {
  const path = notePathFor(context, input);
  const note = await context.vault.readNote(path);
  if (!note) throw await notFound(context, path);
  return note;
}

/** The file at a path as written or, failing that, the note there with `.md` left off. */
export async function findFile(
  context: Context,
  input: string,
  finder: Pick<VaultStore, 'find'> = context.vault,
): Promise<FileEntry | undefined> {
  return (await finder.find(filePathFor(context, input))) ?? finder.find(notePathFor(context, input));
}

export async function requireFile(
  context: Context,
  input: string,
  finder?: Pick<VaultStore, 'find'>,
): Promise<FileEntry> {
  const file = await findFile(context, input, finder);
  if (!file) throw await notFound(context, input);
  return file;
}
