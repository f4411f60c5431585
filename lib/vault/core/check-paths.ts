import { authorizePath } from '../../access/caller';
import { isNotePath } from '../../markdown/paths';
import { parseVaultPath, type VaultPath } from '../../store/contract/vault-path';
import type { Context } from './operation';

/**
 * Every path from a caller passes through one of these functions, which validate it and check the caller's
 * access.
 */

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

/**
 * A folder to filter a list by. No access check is needed, since lists are limited to the caller's folders
 * anyway.
 */
export function folderFilter({ limits }: Checker, input: string | undefined): VaultPath | undefined {
  return input === undefined || /^\.?\/?$/.test(input)
    ? undefined
    : parseVaultPath(input.replace(/\/$/, ''), limits);
}
