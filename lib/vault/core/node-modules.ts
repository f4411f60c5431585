import { TephraError } from '../../errors';
import { isPackagePath } from '../../markdown/paths';
import type { VaultPath } from '../../store/contract/vault-path';

/** `node_modules` has no history, so a change to it could not be undone. */
export function assertOutsidePackages(path: string): void {
  if (!isPackagePath(path)) return;
  const message = 'Files in node_modules can be read, but not changed. Choose another path.';
  throw new TephraError('invalid_path', message);
}

/** Where to restore a file that an earlier release stored under `node_modules`. Other paths are unchanged. */
export function outsidePackages(path: VaultPath): VaultPath {
  return path
    .split('/')
    .map((name) => (isPackagePath(name) ? `${name} (restored)` : name))
    .join('/') as VaultPath;
}
