import { encodePath, isNotePath } from '../../markdown/paths';
import type { TextPage } from '../read-text';

export const NOTES = 'tephra://notes/';
export const FILES = 'tephra://files/';
export const TAGS = 'tephra://tags';

export type Address = {
  /** The URI without the part that names a page. */
  base: string;
  page: { offset?: string; version?: string; cursor?: string };
} & ({ kind: 'note' | 'file'; path: string } | { kind: 'tags'; tag?: string });

const PAGE = /\?((?:offset|version|cursor)=[\w-]+(?:&(?:offset|version|cursor)=[\w-]+){0,2})$/;

export function uriOf(path: string): string {
  return (isNotePath(path) ? NOTES : FILES) + encodePath(path);
}

/** Models often leave paths unencoded, so text that is not valid percent-encoding is taken literally. */
export function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Splits off the `?offset=…` that names a later page. Any other `?`, and any `#`, is part of a name. */
export function splitPage(text: string): Pick<Address, 'base' | 'page'> {
  const found = PAGE.exec(text);
  return { base: text.slice(0, found?.index), page: Object.fromEntries(new URLSearchParams(found?.[1])) };
}

/** The query of the next page. It names the version, so all pages come from one text even if the note changes. */
export function nextPageQuery({ next_offset, version }: TextPage): string | undefined {
  return next_offset === undefined ? undefined : `?offset=${next_offset}&version=${version}`;
}

export function parseUri(uri: string): Address | undefined {
  const { base, page } = splitPage(uri);
  const after = (prefix: string): string => decodeLeniently(base.slice(prefix.length));
  if (base.startsWith(NOTES)) return { base, page, kind: 'note', path: after(NOTES) };
  if (base.startsWith(FILES)) return { base, page, kind: 'file', path: after(FILES) };
  if (base === TAGS || base.startsWith(`${TAGS}/`))
    return { base, page, kind: 'tags', tag: after(`${TAGS}/`).replace(/^#/, '') || undefined };
  return undefined;
}
