import type { FrontmatterLimits } from './frontmatter';
import { extensionOf, isNotePath } from './paths';
import type { NoteLink } from './read-link';
import { type Retarget, retargetLinks } from './rewrite-links';

/**
 * The closing quote is optional, so that an unclosed string is matched once and not retried from each quote in
 * it.
 */
const JSON_STRING = /"[^"\\]*(?:\\.[^"\\]*)*"?/g;
const MAY_HOLD_LINKS = /[[<]/;

export function holdsLinks(path: string): boolean {
  return isNotePath(path) || extensionOf(path) === 'canvas';
}

/** Changes the targets of the links in a file that `holdsLinks`. */
export function retargetFile(
  path: string,
  text: string,
  retarget: Retarget,
  limits?: FrontmatterLimits,
): string {
  return (isNotePath(path) ? retargetLinks : retargetCanvas)(path, text, retarget, limits);
}

function valueOf(literal: string): string {
  try {
    return JSON.parse(literal) as string;
  } catch {
    return '';
  }
}

function cardLink(file: string): NoteLink {
  const range = { from: 0, to: file.length };
  return { ...range, target: `/${file}`, embed: true, style: 'card', targetRange: range };
}

/** A canvas names the file on a card by its full path, and its text cards hold Markdown. Other bytes stay. */
function retargetCanvas(path: string, json: string, retarget: Retarget, limits?: FrontmatterLimits): string {
  let [previous, previousEnd] = ['', 0];
  return json.replace(JSON_STRING, (literal, offset: number) => {
    const key = json.slice(previousEnd, offset).trim() === ':' ? previous : '';
    [previous, previousEnd] = [literal, offset + literal.length];
    const isFile = key === '"file"' || key === '"background"';
    const value = isFile || key === '"text"' ? valueOf(literal) : '';
    if (!value || !(isFile || MAY_HOLD_LINKS.test(value))) return literal;
    const next = isFile
      ? (retarget(cardLink(value), offset)?.slice(1) ?? value)
      : retargetLinks(path, value, (link) => retarget(link, offset), limits);
    return next === value ? literal : JSON.stringify(next);
  });
}
