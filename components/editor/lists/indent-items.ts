import { indentUnit } from '@codemirror/language';
import type { ChangeSpec, EditorState, Line, StateCommand, Text } from '@codemirror/state';
import { commit, commitAtLineStarts } from '../text/edit';
import { FENCE, partsOf, selectedLines, textOf, widthOf, type LineParts } from '../text/line-parts';
import { blockAt, isInLiteral } from '../text/syntax';
import { itemsAround, neighbourOf, ownerOf, withNumber, type Item } from './outline';

/** The least indent, in whole units, that makes a line the child of an item. */
export function indentToNest(parent: LineParts, unit: string): string {
  const needed = widthOf(parent) + parent.marker.length + Math.max(1, parent.gap.length);
  let indent = parent.indent + unit;
  while (widthOf({ ...parent, indent }) < needed) indent += unit[0];
  return indent;
}

/** Gives an item a new indent, and moves its other lines and its children as far. */
export function shiftLines(doc: Text, item: Item, indent: string): ChangeSpec[] {
  const shift = widthOf({ ...item, indent }) - item.width;
  const quotes = new RegExp(`^(?:[ \\t]*> ?){${item.quote.split('>').length - 1}}`);
  const changes: ChangeSpec[] = [];
  for (let number = item.line.number; number <= item.last; number++) {
    const line = doc.line(number);
    const parts = partsOf(line, quotes.exec(line.text)?.[0]);
    const isUnindentedText = !parts.marker && widthOf(parts) <= item.width;
    if (isUnindentedText) continue;
    const wanted = widthOf(parts) + shift;
    // Keep the line's own tabs and spaces where they still add up, as they do not in a mix of the two.
    let shifted = indent + parts.indent.slice(item.indent.length);
    if (widthOf({ ...parts, indent: shifted }) !== wanted) {
      shifted = indent;
      while (widthOf({ ...parts, indent: shifted }) < wanted)
        shifted +=
          indent.includes('\t') && widthOf({ ...parts, indent: `${shifted}\t` }) <= wanted ? '\t' : ' ';
    }
    changes.push({ from: line.from + parts.quote.length, to: parts.markerFrom, insert: shifted });
  }
  return changes;
}

function renumbered(item: Item, number: number): ChangeSpec {
  const insert = withNumber(item, number);
  return insert === item.marker
    ? []
    : { from: item.markerFrom, to: item.markerFrom + item.marker.length, insert };
}

/** The selected items that no other selected item contains, and the selected lines outside lists. */
export function selectedItems(state: EditorState): { items: Item[]; others: Line[] } {
  const [items, others]: [Item[], Line[]] = [[], []];
  let around: Item[] = [];
  for (const line of selectedLines(state)) {
    if (line.number <= (items.at(-1)?.last ?? 0)) continue;
    if (!ownerOf(around, line.number)) around = itemsAround(state.doc, line.number);
    const item = isInLiteral(state, line) ? undefined : ownerOf(around, line.number);
    if (item) items.push(item);
    else others.push(line);
  }
  return { items, others };
}

/** Indenting a fence, a heading or a table's row would turn it, and what follows it, into something else. */
function indentable(state: EditorState, lines: Line[]): LineParts[] {
  return lines.flatMap((line) => {
    const block = blockAt(state, line, /^(?:FencedCode|MathBlock|Table|(?:ATX|Setext)Heading\d)$/);
    const isQuoted = !block || partsOf(state.doc.lineAt(block.from)).quote !== '';
    const parts = partsOf(line, isQuoted ? undefined : '');
    const isFixed = block && (/Table|Heading/.test(block.name) || FENCE.test(textOf(parts)));
    return isFixed || (lines.length > 1 && line.length === 0) ? [] : parts;
  });
}

export const indent: StateCommand = (target) => {
  const { state } = target;
  const unit = state.facet(indentUnit);
  const { items, others } = selectedItems(state);
  const lines = indentable(state, others);
  const { main, ranges } = state.selection;
  if (ranges.length === 1 && main.empty && lines[0] && isInLiteral(state, lines[0].line))
    return commit(target, state.replaceSelection(unit));

  const changes: ChangeSpec[] = lines.map(({ line, quote }) => ({
    from: line.from + quote.length,
    insert: unit,
  }));
  let parent: Item | undefined;
  let count = 0;
  items.forEach((item, index) => {
    const above = neighbourOf(item, -1);
    // Selected siblings all go under the item above the first. A first item has nothing to go under.
    if (above !== items[index - 1] || !above) [parent, count] = [above, 0];
    if (!parent) return;
    const nested = parent.children.at(-1)?.indent ?? indentToNest(parent, unit);
    changes.push(shiftLines(state.doc, item, nested), renumbered(item, ++count));
  });
  return commitAtLineStarts(target, changes, 'input.list');
};

/** Lifts an item to its parent's level. The items after it become its children, so that no line moves. */
export function lift(state: EditorState, item: Item, selected: Item[] = [item]): ChangeSpec[] {
  const { parent, siblings } = item;
  const indent = parent?.indent ?? '';
  const changes = shiftLines(state.doc, item, indent);
  const following = parent ? siblings.slice(siblings.indexOf(item) + 1) : [];
  if (following.some((each) => selected.includes(each))) return changes;
  const needed = indentToNest({ ...item, indent }, ' ');
  for (const each of following)
    if (each.width < widthOf({ ...item, indent: needed })) changes.push(shiftLines(state.doc, each, needed));
  return changes;
}

export const outdent: StateCommand = (target) => {
  const { state } = target;
  const { items, others } = selectedItems(state);
  const unit = new RegExp(`^(?:\\t| {1,${state.facet(indentUnit).replace('\t', '    ').length}})`);
  const changes: ChangeSpec[] = indentable(state, others).map(({ line, quote, indent }) => {
    const from = line.from + quote.length;
    return { from, to: from + (unit.exec(indent)?.[0].length ?? 0) };
  });
  for (const item of items) changes.push(lift(state, item, items), item.parent ? renumbered(item, 1) : []);
  return commitAtLineStarts(target, changes, 'input.list');
};
