import type { FrontmatterLimits } from './frontmatter';
import { encodeAddress } from './html-links';
import { parseNote } from './parse-note';
import { parseTree } from './parse-tree';
import { readProperties } from './properties';
import { linkedValues, type LinkedValue } from './property-links';
import type { NoteLink } from './read-link';
import { newTarget, unwritable, type Move } from './retarget';
import { scanBody } from './scan-body';
import { encodeDestination } from './syntax/destination';
import { scanWikilink } from './syntax/wikilink';
import { applySplices, trimmedEnd, type Splice } from './text';

export type { Move };

/** Gives a link's new target, or `undefined` to leave it. `offset` is where it, or its property's value, starts. */
export type Retarget = (link: NoteLink, offset: number) => string | undefined;

type Respell = (source: string, link: NoteLink) => Splice[];

/** Keeps every link that resolved before a move on the same file. Links that still do stay untouched. */
export function rewriteLinks(text: string, move: Move, limits?: FrontmatterLimits): string {
  return retargetLinks(move.newPath, text, followMove(move), limits);
}

export function followMove(move: Move): Retarget {
  const decided = new Map<string, string | undefined>();
  return (link) => {
    const key = `${link.style} ${link.target}`;
    if (!decided.has(key)) decided.set(key, newTarget(link, move));
    return decided.get(key);
  };
}

/** Changes only the targets of a note's links. `retarget` is called once for each link, in order. */
export function retargetLinks(
  path: string,
  text: string,
  retarget: Retarget,
  limits?: FrontmatterLimits,
): string {
  const properties = readProperties(text, limits);
  const values = linkedValues(text, properties);
  const bodyLinks = scanBody(parseTree(text, properties.bodyOffset)).links;
  const targets = new Map([
    ...values.flatMap(({ links, from }) => links.map((link) => [link, retarget(link, from)] as const)),
    ...bodyLinks.map((link) => [link, retarget(link, link.from)] as const),
  ]);
  const links = [...targets.keys()];
  const targetOf = (link: NoteLink): string | undefined => targets.get(link);
  if (links.every((link) => targetOf(link) === undefined)) return text;

  // A backtick or a dollar in a wikilink can pair up with one outside it. Markdown links can encode them.
  for (const unsafe of [/[#|^]|%%|\[\[|\]\]/, /[#|^`$<>%[\]]/]) {
    const respell: Respell = (source, link) => {
      const target = targetOf(link);
      return target === undefined ? [] : [spliceFor(source, link, target, unsafe)];
    };
    const result = applySplices(text, [
      ...values.flatMap((value) => valueSplices(text, value, respell)),
      ...bodyLinks.flatMap((link) => respell(text, link)),
    ]);
    const written = parseNote(path, result, limits).links;
    const isAsMeant = (link: NoteLink, index: number): boolean =>
      written[index]?.target === (targetOf(link) ?? link.target);
    if (written.length === links.length && links.every(isAsMeant)) return result;
  }
  throw unwritable(path);
}

function spliceFor(source: string, link: NoteLink, target: string, unsafe: RegExp): Splice {
  const { from, to, targetRange } = link;
  if (link.style === 'html') return { ...targetRange, insert: encodeAddress(target, source.slice(from, to)) };
  if (link.style === 'markdown') {
    return { ...targetRange, insert: encodeDestination(target, source[targetRange.from - 1] === '<') };
  }
  const respelled = source.slice(from, targetRange.from) + target + source.slice(targetRange.to, to);
  if (!unsafe.test(target) && scanWikilink(respelled, 0)?.target === target)
    return { ...targetRange, insert: target };

  // No wikilink can hold this name, in Obsidian either.
  const label = link.label ?? (link.embed ? '' : target);
  const anchor = link.anchor
    ? `#${encodeDestination(link.anchor).replace(/%5E|%23/g, decodeURIComponent)}`
    : '';
  const escaped = label.replace(/[\\[\]|`$<%]/g, '\\$&');
  return { from, to, insert: `${link.embed ? '!' : ''}[${escaped}](${encodeDestination(target)}${anchor})` };
}

/** Changes links inside a YAML string where they stand, or else writes the string again in double quotes. */
function valueSplices(
  text: string,
  { value, links, quotes, from, to }: LinkedValue,
  respell: Respell,
): Splice[] {
  const splices = links.flatMap((link) => respell(value, link));
  if (splices.length === 0) return [];
  const quoted = (part: string): string => {
    if (quotes === 'QUOTE_DOUBLE') return JSON.stringify(part).slice(1, -1);
    return quotes === 'QUOTE_SINGLE' ? part.replaceAll("'", "''") : part;
  };
  const written = text.slice(from, to);
  const inPlace: Splice[] = [];
  let [read, position] = [0, quotes?.startsWith('QUOTE') ? 1 : 0];
  for (const splice of splices) {
    // The same text may also occur earlier, in a label for example, so match the two characters before it too.
    const context = value.slice(Math.max(read, splice.from - 2), splice.to);
    const earlier = value.slice(read, splice.to).indexOf(context) < splice.to - context.length - read;
    const at = earlier ? -1 : written.indexOf(quoted(context), position);
    if (at < 0 || (quotes === 'PLAIN' && /: | #|^[[!]/.test(splice.insert))) {
      return [{ from, to: trimmedEnd(text, from, to), insert: JSON.stringify(applySplices(value, splices)) }];
    }
    [read, position] = [splice.to, at + quoted(context).length];
    const length = quoted(value.slice(splice.from, splice.to)).length;
    inPlace.push({ from: from + position - length, to: from + position, insert: quoted(splice.insert) });
  }
  return inPlace;
}
