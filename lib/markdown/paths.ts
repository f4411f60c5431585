/** Helpers for vault-relative paths: `/` between names, none at either end, and `''` for the root. */

/** A key for comparing names regardless of case and Unicode normal form. */
export function foldName(name: string): string {
  if (!/[^\0-\x7f]/.test(name)) return name.toLowerCase();
  // Lower-casing picks the final sigma by position, which would make a name differ from its prefix.
  return name.normalize('NFC').toLowerCase().replaceAll('ς', 'σ').normalize('NFC');
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Lower case, without the dot; `''` when there is none. */
export function extensionOf(path: string): string {
  const name = nameOf(path);
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(dot + 1).toLowerCase() : '';
}

export function isNotePath(path: string): boolean {
  return extensionOf(path) === 'md';
}

export function withoutNoteExtension(path: string): string {
  return isNotePath(path) ? path.slice(0, -'.md'.length) : path;
}

export function joinPath(folder: string, name: string): string {
  return folder && name ? `${folder}/${name}` : folder || name;
}

/** The folders above a path, outermost first. */
export function ancestorsOf(path: string): string[] {
  const folder = folderOf(path);
  return folder ? [...ancestorsOf(folder), folder] : [];
}

export function isDotPath(path: string): boolean {
  return path.startsWith('.') || path.includes('/.');
}

/** A `node_modules` folder, or anything in one. */
export function isPackagePath(path: string): boolean {
  return /(?:^|\/)node_modules(?:\/|$)/i.test(path);
}

/** Kept and exported, but not listed, indexed or changed: dot files, and installed packages. */
export function isHiddenPath(path: string): boolean {
  return isDotPath(path) || isPackagePath(path);
}

/** Whether `path` lies at any depth below `folder`, by exact spelling. */
export function isInside(path: string, folder: string): boolean {
  return folder === '' || path.startsWith(`${folder}/`);
}

/** A path as the tail of a URL. */
export function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}
