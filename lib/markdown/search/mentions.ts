import { parseTree } from '../parse-tree';
import { destinationNode } from '../read-link';
import { markdownOffset } from '../sections';
import type { Range } from '../text';
import { createTermFinder, type Term } from './find-terms';
import { wordsOf } from './words';

const NOT_PROSE =
  /^(?:FencedCode|CodeBlock|InlineCode|Wikilink|Embed|LinkReference|Autolink|URL|Tag|BlockId|Entity|CalloutMarker|HTML\w+|\w*Comment(?:Block)?|\w*Math(?:Block)?|Footnote(?:Label|Reference))$/;

const MOST_NAMES = 50;

/** The terms for a note's names. A name of one character is mentioned by accident far too often. */
export function nameTerms(names: readonly string[]): Term[] {
  const spellings = new Set(names.slice(0, MOST_NAMES).map((name) => wordsOf(name).join(' ')));
  return [...spellings]
    .filter((name) => [...name.normalize()].length > 1)
    .map((name) => ({ words: name.split(' '), exact: true }));
}

/** Finds where names stand in a note's prose, so that a link could be put around them. */
export function createMentionFinder(terms: readonly Term[]): (text: string) => Range[] {
  const find = createTermFinder(terms);
  return (text) => {
    const start = markdownOffset(text);
    // Between its words a name may have spaces and punctuation, but no line break or markup.
    const found = find(text, Infinity).filter(
      ({ from, to }) => from >= start && !/[\r\n[\]*`|<>]/.test(text.slice(from, to)),
    );
    if (found.length === 0) return [];

    const excluded: Range[] = [];
    parseTree(text, start).tree.iterate({
      enter(cursor) {
        const { name, from, to } = cursor;
        const isLink =
          (name === 'Link' || name === 'Image') &&
          (destinationNode(cursor.node) ?? cursor.node.getChild('LinkLabel'));
        if (!isLink && !NOT_PROSE.test(name)) return true;
        excluded.push({ from, to });
        return false;
      },
    });
    let next = 0;
    return found.flatMap(({ from, to }) => {
      while ((excluded[next]?.to ?? Infinity) <= from) next++;
      return to <= (excluded[next]?.from ?? Infinity) ? { from, to } : [];
    });
  };
}
