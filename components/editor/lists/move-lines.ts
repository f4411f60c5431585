import { EditorSelection, type EditorState, type StateCommand } from '@codemirror/state';
import { commit, type Target } from '../text/edit';
import { FENCE, partsOf, selectedLines, textOf } from '../text/line-parts';
import { blockAt } from '../text/syntax';
import { selectedItems } from './indent-items';
import { neighbourOf } from './outline';

/** The numbers of a first and a last line. */
type Lines = [number, number];

const WHOLE_BLOCK = /^(?:FencedCode|MathBlock|Table|Frontmatter|SetextHeading\d)$/;

/** Moves the other lines and not the selected ones, which so keep their cursor. */
function swap(target: Target, selected: Lines, other: Lines): true {
  const { doc, selection } = target.state;
  const [from, to] = [doc.line(selected[0]).from, doc.line(selected[1]).to];
  const [otherFrom, otherTo] = [doc.line(other[0]).from, doc.line(other[1]).to];
  const text = doc.sliceString(otherFrom, otherTo);
  const changes =
    otherFrom < from
      ? [
          { from: otherFrom, to: from },
          { from: to, insert: doc.sliceString(otherTo, from) + text },
        ]
      : [
          { from, insert: text + doc.sliceString(to, otherFrom) },
          { from: to, to: otherTo },
        ];
  const shift = otherFrom < from ? otherFrom - from : otherTo - to;
  const moved = (position: number): number => Math.min(position, to) + shift;
  const ranges = selection.ranges.map(({ anchor, head }) =>
    EditorSelection.range(moved(anchor), moved(head)),
  );
  return commit(target, { changes, selection: EditorSelection.create(ranges), userEvent: 'input.list' });
}

/** A line, or all of the table or code block that it is in. */
function blockLines(state: EditorState, number: number): Lines {
  const block = blockAt(state, state.doc.line(number), WHOLE_BLOCK);
  return block ? [state.doc.lineAt(block.from).number, state.doc.lineAt(block.to).number] : [number, number];
}

/** Moves the selected items, with their children, past a sibling. Other lines pass a line or a whole block. */
export function moveLines(step: 1 | -1): StateCommand {
  return (target) => {
    const { state } = target;
    const { items, others } = selectedItems(state);
    const [firstItem, lastItem] = [items[0], items.at(-1)];
    if (firstItem && lastItem && others.every((line) => line.text.trim() === '')) {
      const other =
        firstItem.siblings === lastItem.siblings && neighbourOf(step < 0 ? firstItem : lastItem, step);
      return !other || swap(target, [firstItem.line.number, lastItem.last], [other.line.number, other.last]);
    }

    const lines = selectedLines(state);
    const [first = 1, last = 1] = [lines[0]?.number, lines.at(-1)?.number];
    const [top, bottom] = [blockLines(state, first), blockLines(state, last)];
    const isFence = (number: number): boolean => FENCE.test(textOf(partsOf(state.doc.line(number))));
    if (top[0] === bottom[0] && top[0] < first && last < top[1]) {
      const next = step < 0 ? first - 1 : last + 1;
      return top.includes(next) || isFence(next) || swap(target, [first, last], [next, next]);
    }
    const next = step < 0 ? top[0] - 1 : bottom[1] + 1;
    if (next < 1 || next > state.doc.lines) return true;
    const isFrontmatter = (number: number): unknown =>
      blockAt(state, state.doc.line(number), /^Frontmatter$/);
    if (isFrontmatter(next) || isFrontmatter(first)) return true;
    return swap(target, [top[0], bottom[1]], blockLines(state, next));
  };
}
