import { authorizePath } from '../../access/caller';
import { isNotePath } from '../../markdown/paths';
import { parseVaultPath, type VaultPath } from '../../store/vault-path';
import type { Context } from './operation';

/** Every path from a caller passes through one of these: each checks it, and the caller's right to it. */

type Checker = Pick<Context, 'caller' | 'limits'>;

export function filePathFor({ caller, limits }: Checker, input: string): VaultPath {
  const path = parseVaultPath(input, limits);
  authorizePath(caller, path);
  return path;
}

export function notePathFor(context: Checker, input: string): VaultPath {
  const path = parseVaultPath(input, context.limits);
  return filePathFor(context, isNotePath(path) ? path : `${path}.md`);
}

/** A token may name its own folders, as well as what is in them. */
export function folderPathFor({ caller, limits }: Checker, input: string): VaultPath {
  const path = parseVaultPath(input.replace(/\/$/, ''), limits);
  authorizePath(caller, `${path}/`);
  return path;
}

/** A folder to filter a list by. It needs no right: the list is cut to the caller's folders anyway. */
export function folderFilter({ limits }: Checker, input: string | undefined): VaultPath | undefined {
  return input === undefined || /^\.?\/?$/.test(input)
    ? undefined
    : parseVaultPath(input.replace(/\/$/, ''), limits);
}
