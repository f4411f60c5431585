import { canReach } from '../../access/caller';
import { TephraError } from '../../errors';
import type { Revision } from '../../store/contract/history-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { VaultStore } from '../../store/contract/vault-store';
import { filePathFor, notePathFor } from '../core/check-paths';
import { notFound } from '../core/not-found';
import type { Context } from '../core/operation';

/** The file, present or deleted, whose history a path means. `.md` may be left off. */
export async function requireHistory(
  context: Context,
  input: string,
  finder: Pick<VaultStore, 'find'> = context.vault,
): Promise<{ path: VaultPath; fileId: number }> {
  for (const locate of [filePathFor, notePathFor]) {
    const path = locate(context, input);
    // `find` also records any change on disk that the watcher has not reported yet.
    const file = await finder.find(path);
    const fileId = file?.id ?? (await context.vault.history.fileId(path));
    if (fileId !== undefined) return { path: file?.path ?? path, fileId };
  }
  throw await notFound(context, input);
}

export async function requireRevision(
  context: Context,
  input: string,
  version: number,
  finder?: Pick<VaultStore, 'find'>,
): Promise<{ path: VaultPath; revision: Revision; bytes: Uint8Array }> {
  const { history } = context.vault;
  const { path, fileId } = await requireHistory(context, input, finder);
  const revision = await history.revision(fileId, version);
  const missing = (what: string): TephraError =>
    new TephraError('not_found', `Version ${version} of "${path}" ${what}. Pick another from its history.`);

  if (!revision || !canReach(context.caller, revision.path)) throw missing('does not exist');
  if (revision.hash === undefined) throw missing('is its deletion');
  const bytes = await history.content(revision.hash);
  if (!bytes) throw missing('was only ever on disk, and has no stored copy');
  return { path, revision, bytes };
}
