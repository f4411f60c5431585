import * as z from 'zod';
import { canReach } from '../../access/caller';
import { TephraError } from '../../errors';
import { folderOf, foldName, isInside, isNotePath, joinPath, nameOf } from '../../markdown/paths';
import { type MoveResult, moveResult } from '../../shapes/notes';
import type { FileEntry } from '../../store/contract/common-types';
import { parseVaultPath, type VaultPath } from '../../store/contract/vault-path';
import type { Step } from '../../store/contract/writer-types';
import { changeVault } from '../core/change-vault';
import { filePathFor, folderPathFor, notePathFor } from '../core/check-paths';
import { commitChange } from '../core/commit-or-hold';
import { ifVersion, reason } from '../core/fields';
import { notFound, requireFile } from '../core/not-found';
import { type Context, defineOperation } from '../core/operation';
import { jsonBytes } from '../core/paging';
import { assertVersion, requireIndex } from '../core/preconditions';
import type { VaultView } from '../core/vault-view';
import { withWarnings } from '../core/with-warnings';
import { planLinkRewrites } from './rewrite-links';
import { unreadLinkWarnings } from './unread-link-warnings';

type Source = { kind: 'file'; path: VaultPath; file: FileEntry } | { kind: 'folder'; path: VaultPath };

/** A folder and a note can share a name. `.md` on either path picks the note. */
async function findSource(
  context: Context,
  writer: VaultView,
  path: string,
  newPath: string,
): Promise<Source> {
  const folder = await writer.findFolder(folderPathFor(context, path));
  const meansNote =
    folder && !isNotePath(path) && isNotePath(newPath) && (await writer.find(notePathFor(context, folder)));
  if (folder && !meansNote) return { kind: 'folder', path: folder };
  if (path.endsWith('/')) throw await notFound(context, path);
  const file = await requireFile(context, path, writer);
  return { kind: 'file', path: file.path, file };
}

function wantedPath(context: Context, source: Source, input: string): VaultPath {
  if (source.kind === 'folder') return folderPathFor(context, input);
  const path = input.endsWith('/') ? joinPath(input.slice(0, -1), nameOf(source.path)) : input;
  if (source.file.kind === 'note') return notePathFor(context, path);
  if (isNotePath(path))
    throw new TephraError('invalid_path', 'An attachment cannot become a note. Keep its extension.');
  return filePathFor(context, path);
}

async function findDestination(
  context: Context,
  writer: VaultView,
  source: Source,
  input: string,
): Promise<VaultPath> {
  const wanted = wantedPath(context, source, input);
  // Existing folders keep their spelling. The name is taken as given, so a rename can change only its case.
  const folder = folderOf(wanted) && (await writer.spell(folderOf(wanted) as VaultPath));
  const to = joinPath(folder, nameOf(wanted)) as VaultPath;

  const occupant = (await writer.find(to))?.path ?? (await writer.findFolder(to));
  if (occupant !== undefined && occupant !== source.path) {
    throw new TephraError(
      'already_exists',
      `"${occupant}" already exists, and a move never overwrites. Choose another path.`,
    );
  }
  if (source.kind === 'folder' && isInside(foldName(to), foldName(source.path))) {
    throw new TephraError('invalid_path', 'A folder cannot move into itself. Choose another path.');
  }
  return to;
}

const moveInput = z.strictObject({
  path: z.string().describe('A note, attachment or folder'),
  new_path: z.string().describe('Its full new path; for a file, "Folder/" keeps the name'),
  if_version: ifVersion,
  reason,
});

export async function moveUnderLock(
  context: Context,
  writer: VaultView,
  input: z.output<typeof moveInput>,
): Promise<MoveResult> {
  const source = await findSource(context, writer, input.path, input.new_path);
  const file = source.kind === 'file' ? source.file : undefined;
  if (file) assertVersion(file.path, file, input.if_version);
  else if (input.if_version !== undefined) {
    const advice = 'Leave if_version out, or end the path in ".md" to move a note.';
    throw new TephraError('invalid_input', `"${source.path}" is a folder, and has no version. ${advice}`);
  }
  const from = source.path;
  const to = await findDestination(context, writer, source, input.new_path);
  if (to === from)
    return { status: 'ok', path: to, version: file?.version, updated_notes: [], updated_count: 0 };

  const files = file ? [file] : (await writer.contentsOf(from)).files;
  const moves = new Map(
    files.map((moved) => [moved, parseVaultPath(to + moved.path.slice(from.length), context.limits)]),
  );
  // The index does not know of pending proposals. Such a move's links are rewritten when it is accepted.
  const isStored = files.every((moved) => writer.isStored(moved));
  const rewrites = isStored ? await planLinkRewrites(context, writer, moves) : [];
  context.signal?.throwIfAborted();

  const steps: Step[] = [{ type: file ? 'move' : 'moveFolder', from, to }, ...rewrites];
  const change = await commitChange(context, writer, { path: to, steps, reason: input.reason });
  if (change.status === 'pending') return { ...change, updated_notes: [], updated_count: 0 };
  // Links are rewritten in the whole vault, but the answer lists only notes in the caller's folders.
  const updated = rewrites.map(({ path }) => path).filter((path) => canReach(context.caller, path));
  const answer = withWarnings(change, await unreadLinkWarnings(context, writer));
  let room = context.maxBytes - 2 * jsonBytes(answer) - 200;
  const listed = updated.filter((path) => (room -= jsonBytes(path) + 1) >= 0);
  return { ...answer, updated_notes: listed, updated_count: updated.length };
}

export const moveNote = defineOperation({
  name: 'move_note',
  summary: 'Move a note, attachment or folder, and mend links',
  requires: 'write',
  route: { address: 'POST /api/move', group: 'Notes' },
  // Log the `path` argument, since the answer's is the new path.
  logged: () => ({}),
  input: moveInput,
  output: moveResult,
  async run(context, input): Promise<MoveResult> {
    await requireIndex(context);
    const { path, new_path } = input;
    const paths = [path, new_path.endsWith('/') && !path.endsWith('/') ? new_path + nameOf(path) : new_path];
    return changeVault(context, paths, (context, writer) => moveUnderLock(context, writer, input), {
      isMove: true,
    });
  },
});
