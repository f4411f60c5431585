import { decodeNote, encodeNote } from '../../markdown/encoding';
import { holdsLinks } from '../../markdown/file-links';
import { parseNote } from '../../markdown/parse-note';
import {
  createLinkResolver,
  fileKeys,
  type LinkableFile,
  linkKeys,
  type LinkResolver,
} from '../../markdown/resolve-link';
import type { FileEntry } from '../../store/contract/common-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { Step, VaultWriter } from '../../store/contract/writer-types';
import { isHeavy, workOf } from '../../workers/thresholds';
import type { Context } from '../core/operation';
import { MANY_FILES } from '../files/folders';
import { LinkedText } from '../relink/linked-text';
import { rewriteLinksFor } from './hide-outside-links';

/**
 * The phases of a move's progress: reading the moved files, reading those that link to them, rewriting, and
 * committing.
 */
const PHASES = 4;

/** A note or a canvas. */
type OpenNote = ReturnType<typeof decodeNote> & {
  path: VaultPath;
  parsed: Omit<LinkableFile, 'path'> & { links: { target: string }[] };
};

/** `from` is where the file is before the move. */
export type Rewrite = Extract<Step, { type: 'write' }> & { from: VaultPath };

/** The writes that keep every link on its target when these files move. */
export async function planLinkRewrites(
  context: Context,
  writer: VaultWriter,
  moves: ReadonlyMap<FileEntry, VaultPath>,
): Promise<Rewrite[]> {
  const { vault, limits } = context;
  const newPaths = new Map<string, VaultPath>([...moves].map(([file, to]) => [file.path, to]));
  const notes = new Map<string, OpenNote>();
  let work = 0;

  async function open(file: FileEntry | undefined): Promise<OpenNote | undefined> {
    if (!file || !holdsLinks(file.path) || file.size > limits.noteBytes) return undefined;
    context.restartOnWorkerIf(notes.size > MANY_FILES || isHeavy(work + file.size));
    const bytes = await writer.bytesOf(file);
    context.restartOnWorkerIf(isHeavy((work += workOf(bytes))));
    const decoded = decodeNote(bytes);
    // Parsed at its new path, since a note with no title of its own takes its file's name.
    const parsed =
      file.kind === 'note'
        ? parseNote(newPaths.get(file.path) ?? file.path, decoded.text, limits)
        : new LinkedText(context, file.path, bytes);
    notes.set(file.path, { ...decoded, path: file.path, parsed });
    return notes.get(file.path);
  }

  /** Reports progress, which also throws if the move was cancelled. Nothing has been changed yet. */
  function report(phase: number, done: number, count: number): void {
    if (done % MANY_FILES === 0 || done === count)
      context.onProgress?.({ done: phase + done / count, total: PHASES });
    context.signal?.throwIfAborted();
  }

  context.restartOnWorkerIf(moves.size > MANY_FILES);
  const arrivals: LinkableFile[] = [];
  for (const [file, path] of moves) {
    const parsed = (await open(file))?.parsed;
    arrivals.push({ path, title: parsed?.title, aliases: parsed?.aliases });
    report(0, arrivals.length, moves.size);
  }

  // Links that use the old names may break, and links that use the new names may start to reach a moved file.
  const names = new Set(
    [...arrivals, ...moves.keys()].flatMap(({ path, ...rest }) => fileKeys({ ...rest, path })),
  );
  // The index does not hold a canvas's links, so each is read.
  const sources = [...(await vault.links.sourcesFor([...names])), ...(await vault.index.canvases())];
  context.restartOnWorkerIf(sources.length > MANY_FILES);
  for (const [index, path] of sources.entries()) {
    if (!notes.has(path)) await open(await writer.find(path));
    report(1, index + 1, sources.length);
  }

  // The resolvers need only the files that these notes' links, or their rewritten forms, could reach.
  const movedNames = new Set(names);
  const mayChange = (target: string, source: string): boolean =>
    newPaths.has(source) || linkKeys(target).some((key) => movedNames.has(key));
  for (const { path, parsed } of notes.values()) {
    for (const { target } of parsed.links)
      if (mayChange(target, path)) for (const key of linkKeys(target)) names.add(key);
  }
  for (const { path } of await vault.links.filesFor([...names]))
    for (const key of fileKeys({ path })) names.add(key);
  const reachable = await vault.links.filesFor([...names]);
  const resolveNow = createLinkResolver(reachable);
  const after = createLinkResolver([...reachable.filter(({ path }) => !newPaths.has(path)), ...arrivals]);
  const moved = (path: string): string => newPaths.get(path) ?? path;

  const writes: Rewrite[] = [];
  let done = 0;
  for (const { path: oldPath, text, encoding } of notes.values()) {
    const path = newPaths.get(oldPath) ?? oldPath;
    // An index note can have thousands of links. Treat those that cannot change as unresolved, so that they are
    // skipped.
    const before: LinkResolver = (target, source) =>
      mayChange(target, oldPath) ? resolveNow(target, source) : undefined;
    const rewritten = rewriteLinksFor(context.caller, text, { oldPath, newPath: path, moved, before, after });
    if (rewritten !== text)
      writes.push({ type: 'write', path, from: oldPath, bytes: encodeNote(rewritten, encoding) });
    report(2, ++done, notes.size);
  }
  return writes;
}
