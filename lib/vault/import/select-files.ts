import { type Caller, canReach, isOwner } from '../../access/caller';
import { describeLimit } from '../../config';
import { isHiddenPath, joinPath } from '../../markdown/paths';
import type { SkippedFile } from '../../shapes/vault';
import { CLUTTER } from '../../store/archive/clutter';
import type { ImportSource, SourceFile } from '../../store/archive/import-source';
import { pathProblem, type VaultPath } from '../../store/contract/vault-path';
import { bucketProblem } from '../../store/mirror/refused-names';
import type { Context } from '../core/operation';
import { sizeLimitOf } from '../core/preconditions';

/**
 * The hidden files that a token may import. Others, such as plugins and git hooks, would run on the owner's
 * computer.
 */
const HARMLESS_HIDDEN = /^(\.obsidian\/([^/]+\.json|(snippets|themes)\/[^.].*)|\.trash\/[^.].*|\.gitignore)$/;

export interface Selection {
  files: (SourceFile & { path: VaultPath })[];
  folders: VaultPath[];
  skipped: SkippedFile[];
  warnings: SkippedFile[];
}

/** The single top folder that holds everything in a zip, with its slash; `''` if there is none. */
function wrapperOf({ files, folders, mayBeWrapped }: ImportSource): string {
  const paths = [...files.map(({ path }) => path), ...folders.map((folder) => `${folder}/`)];
  const [first = '', ...rest] = paths.filter((path) => !CLUTTER.test(path) && path !== './');
  const wrapper = first.slice(0, first.indexOf('/') + 1);
  const isPlain = wrapper.length > 1 && !wrapper.startsWith('.') && !wrapper.includes(':');
  return mayBeWrapped && isPlain && rest.every((path) => path.startsWith(wrapper)) ? wrapper : '';
}

function accessProblem(caller: Caller, path: string): string | undefined {
  if (!canReach(caller, path)) return "It is outside this token's folders.";
  if (isOwner(caller) || !isHiddenPath(path)) return undefined;
  const isHarmless = HARMLESS_HIDDEN.test(path) && !path.includes('/.');
  return isHarmless
    ? undefined
    : 'A token cannot add this hidden file. Import it in the browser or on the command line.';
}

/** Decides where each entry goes, or why it does not. */
export function selectFiles(
  { caller, limits, isMirrored }: Context,
  source: ImportSource,
  folder: string,
): Selection {
  const wrapper = wrapperOf(source);
  const unwrapped = (path: string): string => (path.startsWith(wrapper) ? path.slice(wrapper.length) : path);
  const placed = (path: string): string => joinPath(folder, unwrapped(path));
  const pathTrouble = (path: string): string | undefined =>
    CLUTTER.test(path)
      ? 'It is clutter from the operating system.'
      : (pathProblem(unwrapped(path), limits) ??
        pathProblem(placed(path), limits) ??
        (isMirrored ? bucketProblem(placed(path)) : undefined) ??
        accessProblem(caller, placed(path)));

  const selection: Selection = {
    files: [],
    folders: source.folders
      .filter((path) => `${path}/` !== wrapper && !pathTrouble(path) && !isHiddenPath(placed(path)))
      .map((path) => placed(path) as VaultPath),
    skipped: [...source.skipped],
    warnings: source.warnings.map(({ path, reason }) => ({ path: placed(path), reason })),
  };
  for (const file of source.files) {
    const limit = isHiddenPath(placed(file.path)) ? 'attachmentBytes' : sizeLimitOf(file.path);
    const tooLarge = `It is too large: the limit in bytes is ${describeLimit(limits, limit)}.`;
    const reason = pathTrouble(file.path) ?? (file.size > limits[limit] ? tooLarge : undefined);
    if (reason) selection.skipped.push({ path: unwrapped(file.path), reason });
    else selection.files.push({ ...file, path: placed(file.path) as VaultPath });
  }
  return selection;
}
