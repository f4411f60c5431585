import { extensionOf, folderOf, joinPath } from '@/lib/markdown/paths';

/** `path` with `number` added before its extension, or unchanged if `number` is 0. */
export function numbered(path: string, number: number): string {
  if (number === 0) return path;
  const extension = extensionOf(path);
  const stemEnd = extension ? path.length - extension.length - 1 : path.length;
  return `${path.slice(0, stemEnd)} ${number}${path.slice(stemEnd)}`;
}

/** Resolves an Obsidian folder setting, in which `./` means the folder of the note at `notePath`. */
export function folderFromSetting(setting: string, notePath = ''): string {
  const relative = setting === '.' || setting.startsWith('./');
  const folder = (relative ? setting.slice(2) : setting).replace(/^\/+|\/+$/g, '');
  return relative ? joinPath(folderOf(notePath), folder) : folder;
}

/** The path of the note that following an unresolved link creates: the link's own path, or in `defaultFolder`. */
export function pathForLink(target: string, sourcePath: string, defaultFolder: string): string {
  const file = extensionOf(target) === 'md' ? target : `${target}.md`;
  if (!file.includes('/')) return joinPath(defaultFolder, file);
  let path = /^\.\.?\//.test(file) ? folderOf(sourcePath) : '';
  for (const name of file.split('/')) {
    if (name === '..') path = folderOf(path);
    else if (name !== '.') path = joinPath(path, name);
  }
  return path;
}
