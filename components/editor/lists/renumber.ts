import { EditorState, MapMode, type ChangeSpec, type Extension, type Transaction } from '@codemirror/state';
import { isInLiteral } from '../text/syntax';
import { indentToNest, shiftLines } from './indent-items';
import { itemsAround, numberOf, ownerOf, withNumber, type Item } from './outline';

/** The unbroken runs of numbered siblings. */
function sequencesOf(items: Item[]): Item[][] {
  const sequences: Item[][] = [];
  for (const siblings of new Set(items.map((item) => item.siblings))) {
    siblings.forEach((item, index) => {
      if (Number.isNaN(numberOf(item))) return;
      if (siblings[index - 1]?.marker.at(-1) === item.marker.at(-1)) sequences.at(-1)?.push(item);
      else sequences.push([item]);
    });
  }
  return sequences;
}

/** Numbers such as years are data, and must not be counted anew. */
function isCounting(sequence: Item[]): boolean {
  const numbers = sequence.map(numberOf);
  return numbers.slice(1).every((number, index) => number <= (numbers[index] ?? 0) + 2 && number < 1000);
}

/** The number that a sequence should start at, or nothing if it should be left alone. */
function startOf(sequence: Item[], { changes, startState: { doc } }: Transaction): number | undefined {
  const back = changes.invertedDesc;
  const old = sequence.filter(
    ({ markerFrom, marker }) => back.mapPos(markerFrom + marker.length, 1, MapMode.TrackAfter) !== null,
  );
  const lineBefore = ({ line }: Item): number => doc.lineAt(back.mapPos(line.from, 1)).number;
  const [first] = old;
  // Pasted lists keep their numbers.
  if (!first) return undefined;
  const items = itemsAround(doc, lineBefore(first));
  const sequences = sequencesOf(items);
  for (const item of old) {
    const was = ownerOf(items, lineBefore(item));
    const before = was?.width === item.width && sequences.find((each) => each.includes(was));
    if (before) return isCounting(before) ? numberOf(before[0] ?? item) : undefined;
  }
  return isCounting(sequence) ? numberOf(sequence[0] ?? first) : undefined;
}

function renumbering(transaction: Transaction): ChangeSpec[] {
  const { startState, newDoc, changes } = transaction;
  const touched: [first: number, last: number][] = [];
  changes.iterChangedRanges((from, _, newFrom, newTo) => {
    if (!isInLiteral(startState, startState.doc.lineAt(from)))
      touched.push([newDoc.lineAt(newFrom).number, newDoc.lineAt(newTo).number]);
  });
  const items: Item[] = [];
  for (const number of touched.flat())
    if (number > (items.at(-1)?.last ?? 0))
      items.push(
        ...itemsAround(newDoc, number).filter(({ line }) => line.number > (items.at(-1)?.last ?? 0)),
      );

  const edits: ChangeSpec[] = [];
  for (const sequence of sequencesOf(items)) {
    const [from = 0, to = 0] = [sequence[0]?.line.number, sequence.at(-1)?.last];
    // An item that has just left the sequence may now stand on the line above it.
    const start = touched.some(([first, last]) => first <= to && last + 1 >= from)
      ? startOf(sequence, transaction)
      : undefined;
    if (start === undefined) continue;
    sequence.forEach((item, index) => {
      if (numberOf(item) === start + index) return;
      const marker = withNumber(item, start + index);
      edits.push({ from: item.markerFrom, to: item.markerFrom + item.marker.length, insert: marker });
      // From 9 to 10 the text moves right, and children must follow to stay children.
      for (const child of item.children)
        if (child.width < item.width + marker.length + 1 && marker.length > item.marker.length)
          edits.push(shiftLines(newDoc, child, indentToNest({ ...item, marker }, ' ')));
    });
  }
  return edits;
}

/** Keeps numbered lists counting when items are added, removed, moved or indented. */
export const renumberLists: Extension = EditorState.transactionFilter.of((transaction) => {
  if (!transaction.docChanged) return transaction;
  const isByHand = ['input', 'delete', 'move'].some((event) => transaction.isUserEvent(event));
  const changesItems =
    transaction.newDoc.lines !== transaction.startState.doc.lines || transaction.isUserEvent('input.list');
  const changes = isByHand && changesItems ? renumbering(transaction) : [];
  return changes.length > 0 ? [transaction, { changes, sequential: true }] : transaction;
});
