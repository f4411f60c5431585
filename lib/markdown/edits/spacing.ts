import { lineEndOf } from '../line-ends';
import { indented, isLineBreak, type Range } from '../text';
import type { AddedText } from './added-text';
import type { Attempt } from './check-edit';
import type { Draft } from './draft';
import type { LineMeaning } from './line-meanings';

/** Whether a blank line is always needed: before prose or a table, and after a block id, as Obsidian requires. */
function needsGap(above: LineMeaning | undefined, added: AddedText): boolean {
  if (!above || !/^(?:Paragraph|Task|Table\w+)$/.test(above.block) || isLineBreak(added.text[0]))
    return false;
  const opening = added.draft.body.tree.topNode.firstChild?.name;
  const isProse = opening === 'Paragraph' && !added.isTableRow;
  return (
    isProse || opening === 'Table' || (above.marks.includes('BlockId') && above.within?.name !== 'ListItem')
  );
}

/**
 * The ways to put text on lines of its own in place of a range, with the fewest blank lines first.
 * The range starts at the start of a line or the end of the note, and ends at the start or end of a line.
 * With an `indent`, the text goes inside the list item above.
 */
export function* spacings(
  note: Draft,
  { from, to }: Range,
  added: AddedText,
  indent = '',
): Generator<Attempt, void, void> {
  const { text } = note;
  const lineEnd = lineEndOf(text);
  const startsLine = from === 0 || isLineBreak(text[from - 1]);
  const opening = startsLine || isLineBreak(added.text[0]) ? '' : lineEnd;
  const needsEnd = from === to && (to < text.length || (startsLine && from > 0));
  const closing = needsEnd && !isLineBreak(added.text.at(-1)) ? lineEnd : '';

  const above = note.lines.at(from) - Number(startsLine);
  const gaps = needsGap(note.meanings[above], added) ? [] : [''];
  // An empty quoted line keeps the text in the callout above, where a blank line would end it.
  if (added.text.startsWith('>') && above >= 0 && note.lines.textOf(above).startsWith('>'))
    gaps.push(`>${lineEnd}`);
  gaps.push(lineEnd);

  for (const gap of gaps) {
    for (const gapBelow of to < text.length ? ['', lineEnd] : ['']) {
      const lead = opening + gap;
      yield {
        from,
        to,
        insert: lead + indented(added.text, indent) + closing + gapBelow,
        checkTarget: (after) => added.faultAt(after, from + lead.length, indent !== ''),
      };
    }
  }
}

/** The ways to take out a range of whole lines: leaving nothing, or a blank line to keep its neighbours apart. */
export function removals({ text }: Draft, { from, to }: Range): Attempt[] {
  return ['', lineEndOf(text)].map((insert) => ({ from, to, insert }));
}
