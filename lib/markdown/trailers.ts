/**
 * Trailers are the definitions, comments, rules and HTML at the end of a section that belong to the whole note.
 * Section edits leave them alone.
 */
import type { SyntaxNode } from '@lezer/common';
import type { BodyTree } from './parse-tree';
import { sharedPartOf, type SharedPart } from './shared-parts';
import { isLineBreak, lineStartAt, trimmedEnd, type Range } from './text';

export type Trailer = SharedPart | (Range & { kind: 'rule' | 'comment' | 'html'; key?: undefined });

/** Flashcard schedules and table formulas describe the block straight above them. */
const ANNOTATION = /^<!--\s*(?:SR|ID|TBLFM):/;
/** Plugins fence what they generate with two comments, such as `%% Begin Waypoint %%` and `%% End Waypoint %%`. */
const REGION_END = /^(?:%%|<!--)(?:\s*\/|.{0,80}(?:\bend|stop)\b).{0,200}$/i;
const REGION_START = /(?:%%|<!--)[^%\r\n]{0,80}\b(?:begin|start|toc\b)/i;
const ANCHOR = /^<a\s+(?:id|name)=[^<>]+>\s*<\/a>$/i;
/** Checking an HTML block reads the whole section, so only this many are checked. */
const MOST_HTML_TRAILERS = 50;

/** The trailers at the end of a range of whole lines, in the order of the text. */
export function findTrailers(text: string, body: BodyTree, range: Range): Trailer[] {
  const trailers: Trailer[] = [];
  const regionStart = text.slice(range.from, range.to).search(REGION_START);
  const regionFrom = regionStart < 0 ? Infinity : range.from + regionStart;
  let htmlBlocks = 0;
  for (let end = trimmedEnd(text, range.from, range.to); end > range.from;) {
    const trailer = trailerEndingAt(text, body, range, end, regionFrom);
    if (!trailer || trailer.from < range.from) break;
    if (trailer.kind === 'html' && ++htmlBlocks > MOST_HTML_TRAILERS) break;
    trailers.push(trailer);
    end = trimmedEnd(text, range.from, trailer.from);
  }
  return trailers.reverse();
}

function trailerEndingAt(
  text: string,
  body: BodyTree,
  range: Range,
  to: number,
  regionFrom: number,
): Trailer | undefined {
  const comment = commentLines(text, body, to);
  if (comment) {
    const { from } = comment;
    const written = text.slice(from, to);
    const endsOwnRegion = regionFrom < from && REGION_END.test(written);
    if (endsOwnRegion || ANNOTATION.test(written)) return undefined;
    return sharedPartOf(text, comment) ?? { kind: 'comment', from, to };
  }
  const block = body.tree.topNode.childBefore(to);
  if (!block) return undefined;
  const from = lineStartAt(text, block.from);
  const definition = sharedPartOf(text, block);
  if (definition?.kind === 'definition') return { ...definition, from, to };
  if (block.name === 'HorizontalRule') return { kind: 'rule', from, to };
  const isAnchor = block.name === 'Paragraph' && ANCHOR.test(text.slice(from, to));
  if (isAnchor || (block.name === 'HTMLBlock' && reachesOutside(text, range, { from, to })))
    return { kind: 'html', from, to };
  return undefined;
}

/** The first of the comments that fill the line which ends at `to`. It may start on an earlier line. */
function commentLines(text: string, { tree }: BodyTree, to: number): SyntaxNode | undefined {
  for (let end = to; ;) {
    let node: SyntaxNode | null = tree.resolveInner(end, -1);
    if (node.name === 'NoteCommentMark') node = node.parent;
    if (!node || !/^(?:Note)?Comment(?:Block)?$/.test(node.name)) return undefined;
    // An HTML comment's block takes in the rest of its last line.
    if (node.name === 'CommentBlock' && /-->\s*(?!<!--)\S/.test(text.slice(node.from, end))) return undefined;
    end = node.from;
    while (text[end - 1] === ' ' || text[end - 1] === '\t') end--;
    if (end === 0 || isLineBreak(text[end - 1]))
      return end === node.from || node.parent?.type.isTop ? node : undefined;
  }
}

/** Whether an HTML block closes an element that opened before the section, or opens one that closes after it. */
function reachesOutside(text: string, section: Range, block: Range): boolean {
  const written = text.slice(block.from, block.to);
  const [, slash, name] = /^\s*<(\/?)(details|div|section|center|blockquote|aside)[\s>]/i.exec(written) ?? [];
  if (!name) return false;
  const balance = (part: string): number =>
    [...part.matchAll(new RegExp(`<(/?)${name}[\\s>]`, 'gi'))].reduce(
      (sum, [, end]) => sum + (end ? -1 : 1),
      0,
    );
  if (slash) return /^(?:\s*<\/\w+>)+$/.test(written) && balance(text.slice(section.from, block.to)) < 0;
  return balance(written) > 0 && balance(text.slice(section.to)) < 0;
}

/**
 * Where a section's own text ends, before its trailers. In a section that holds only definitions, such as
 * "References", those count as its text.
 */
export function ownEnd(text: string, { from, to }: Range, trailers: readonly Trailer[]): number {
  const isBare = text.slice(from, trailers[0]?.from).trim() === '';
  const first = isBare ? trailers.findLastIndex(({ kind }) => kind === 'definition') + 1 : 0;
  const trailer = trailers[first];
  return trailer ? lineStartAt(text, trailer.from) : to;
}
