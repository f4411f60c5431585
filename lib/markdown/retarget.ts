import { TephraError } from '../errors';
import { isNotePath, nameOf, withoutNoteExtension } from './paths';
import type { NoteLink } from './read-link';
import { matchOf, targetsFor, type LinkFormat, type LinkMatch, type LinkResolver } from './resolve-link';

/** A move as one note sees it. */
export interface Move {
  /** The note's own path before and after; equal if it stays. */
  oldPath: string;
  newPath: string;
  /** Gives any file's new path from its old one. */
  moved: (path: string) => string;
  before: LinkResolver;
  after: LinkResolver;
}

/** Whether a link matched by path or name, as it would in Obsidian too, and not by slug or title. */
function isByName(match: LinkMatch | undefined): boolean {
  return match === 'relative' || match === 'absolute' || match === 'ending';
}

/** The target that a link needs after a move, or `undefined` if it can stay as it is. */
export function newTarget({ target, style }: NoteLink, move: Move): string | undefined {
  const { oldPath, newPath, before, after } = move;
  const oldFile = target === '' ? undefined : before(target, oldPath);
  if (oldFile === undefined) return undefined;
  const file = move.moved(oldFile);
  if (style === 'card') return file === oldFile ? undefined : `/${file}`;
  const match = matchOf(target, oldPath, { path: oldFile });
  // Other Markdown tools follow only relative links, so one that was relative stays so.
  const isRelative = match === 'relative' && (style !== 'wiki' || /^\.\.?\//.test(target));

  if (after(target, newPath) === file) {
    if (!isByName(match)) return undefined;
    const now = matchOf(target, newPath, { path: file });
    const sameWay = isRelative ? now === 'relative' : isByName(now);
    const newlyHidden =
      !isRelative && hiddenByRoot(target, file, after) && !hiddenByRoot(target, oldFile, before);
    if (sameWay && !newlyHidden && nameOf(file) === nameOf(oldFile)) return undefined;
  }

  const format: LinkFormat = isRelative
    ? 'relative'
    : target.includes('/') && isByName(match)
      ? 'absolute'
      : 'shortest';
  const paths = targetsFor(file, newPath, after, format);
  if (target.startsWith('/')) paths.unshift(`/${file}`);
  if (target.startsWith('./')) paths.reverse();
  const found = paths
    .flatMap((path) => (isNotePath(target) ? [path] : [withoutNoteExtension(path), path]))
    .find((spelling) => after(spelling, newPath) === file);
  if (found === undefined) throw unwritable(newPath);
  return found === target ? undefined : found;
}

/** Obsidian tries the vault's root before the linking note's folder. */
function hiddenByRoot(target: string, file: string, resolve: LinkResolver): boolean {
  const fromRoot = /^\.\.?\//.test(target) ? undefined : resolve(target, '');
  return (
    fromRoot !== undefined && fromRoot !== file && matchOf(target, '', { path: fromRoot }) === 'relative'
  );
}

export function unwritable(notePath: string): TephraError {
  return new TephraError(
    'invalid_path',
    `A link in "${notePath}" cannot be written with that name. Choose a plainer one.`,
  );
}
