import { describeLimit, type Limits } from '../../config';
import { TephraError } from '../../errors';
import { isDotPath } from '../../markdown/paths';
import { IS_WINDOWS, unportableBecause } from '../disk/platform';

/** A path that is known to stay inside its vault. */
export type VaultPath = string & { readonly brand: 'VaultPath' };

const CONTROL_OR_BROKEN = /[\p{Cc}\p{Cs}]/u;
const ABSOLUTE = /^(\/|[a-z]:\/)/i;

/** Tephra takes `%` literally, but a proxy or a later reader of an export might not. */
function hasEncodedTraversal(path: string): boolean {
  const decoded = path.replace(/%(?:25)*(2e|2f|5c)/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return decoded.split(/[/\\]/).includes('..');
}

/** Returns why a path is invalid, or `undefined` if it is valid. Hidden names are allowed here. */
export function pathProblem(path: string, limits: Limits): string | undefined {
  if (path === '') return 'The path is empty. Give one such as "Projects/Plan.md".';
  if (Buffer.byteLength(path) > limits.pathBytes) {
    return `The path is too long: the limit in bytes is ${describeLimit(limits, 'pathBytes')}. Shorten it.`;
  }
  if (CONTROL_OR_BROKEN.test(path))
    return 'The path contains a control character or broken Unicode. Remove it.';
  if (path.includes('\\')) return 'The path contains a backslash. Separate folders with "/".';
  if (ABSOLUTE.test(path))
    return 'The path is absolute. Give it from the vault\'s root, as "Projects/Plan.md".';
  if (hasEncodedTraversal(path)) return 'The path contains "..". Give it from the vault\'s root.';

  const names = path.split('/');
  if (names.some((name) => name.trim() === '' || name === '.'))
    return 'The path contains an empty name. Remove it.';
  if (names.some((name) => Buffer.byteLength(name) > limits.nameBytes)) {
    return `A name is too long: the limit in bytes is ${describeLimit(limits, 'nameBytes')}. Shorten it.`;
  }
  if (names.length - 1 > limits.folderDepth) {
    return `The path is too deep: the limit in folders is ${describeLimit(limits, 'folderDepth')}.`;
  }
  for (const name of IS_WINDOWS ? names : []) {
    const reason = unportableBecause(name);
    if (reason) return `Windows does not allow a name that ${reason}. Choose another.`;
  }
  return undefined;
}

export function parseVaultPath(input: string, limits: Limits): VaultPath {
  const path = input.startsWith('./') ? input.slice(2) : input;
  const problem = pathProblem(path, limits);
  if (problem) throw new TephraError('invalid_path', problem);
  if (isDotPath(path)) {
    throw new TephraError(
      'invalid_path',
      'Names that start with a dot are hidden and out of reach. Choose another name.',
    );
  }
  return path as VaultPath;
}
