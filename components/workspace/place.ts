import { encodePath, isInside, isNotePath, nameOf, withoutNoteExtension } from '@/lib/markdown/paths';

/** What a tab shows. Every place has a URL. */
export type Place =
  | { kind: 'home' | 'graph' | 'prompts' | 'settings' | 'inbox' | 'trash' }
  | { kind: 'activity'; run?: string }
  | { kind: 'history'; path: string }
  | { kind: 'note'; path: string; anchor?: string }
  | { kind: 'file'; path: string };

export const HOME: Place = { kind: 'home' };

export function placeOfFile(path: string, anchor?: string): Place {
  return isNotePath(path) ? { kind: 'note', path, ...(anchor && { anchor }) } : { kind: 'file', path };
}

export function pathOf(place: Place): string | undefined {
  return 'path' in place ? place.path : undefined;
}

export function addressOf(place: Place): string {
  switch (place.kind) {
    case 'note':
      return `/notes/${encodePath(place.path)}${place.anchor ? `#${encodeURIComponent(place.anchor)}` : ''}`;
    case 'file':
      return `/files/${encodePath(place.path)}`;
    case 'history':
      return `/history/${encodePath(place.path)}`;
    case 'activity':
      return place.run ? `/activity/${encodeURIComponent(place.run)}` : '/activity';
    case 'home':
      return '/';
    default:
      return `/${place.kind}`;
  }
}

export function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function placeAt({ pathname, hash }: { pathname: string; hash: string }): Place {
  const [, section, ...names] = pathname.split('/');
  const path = decodeLeniently(names.join('/'));
  if (section === 'graph' || section === 'prompts' || section === 'settings') return { kind: section };
  if (section === 'inbox' || section === 'trash') return { kind: section };
  if (section === 'activity') return { kind: section, ...(path && { run: path }) };
  if (section === 'history' && path) return { kind: section, path };
  if (section === 'files' && path) return placeOfFile(path);
  if (section === 'notes' && path) {
    return placeOfFile(isNotePath(path) ? path : `${path}.md`, decodeLeniently(hash.slice(1)));
  }
  return HOME;
}

export function displayName(path: string): string {
  return withoutNoteExtension(nameOf(path));
}

const TITLES = {
  home: 'New tab',
  graph: 'Graph',
  prompts: 'Prompts',
  settings: 'Settings',
  activity: 'Activity',
  inbox: 'Inbox',
  trash: 'Trash',
};

export function titleOf(place: Place): string {
  if (place.kind === 'history') return `History of ${displayName(place.path)}`;
  return 'path' in place ? displayName(place.path) : TITLES[place.kind];
}

export function isAtOrInside(path: string, other: string): boolean {
  return path === other || isInside(path, other);
}

/** Where a path ends up when the file or folder `from` moves to `to`. */
export function pathAfterMove(path: string, from: string, to: string): string {
  return isAtOrInside(path, from) ? to + path.slice(from.length) : path;
}
