/** Lets a row, item or quoted line join its block when an id or a table's formula stands under that block. */
import { lineStartAt, nextLineStart, trimmedEnd } from '../text';
import type { AddedText } from './added-text';
import type { Attempt } from './check-edit';
import type { Draft } from './draft';
import { spacings } from './spacing';

const ATTACHED_LINE = /^(?:\^[A-Za-z\d-]+|<!--\s*TBLFM:.*-->)$/;
const JOINABLE = /^(?:Table|BulletList|OrderedList|Blockquote)$/;

/** The ways to add text at `at`. Those that join the block above its attached lines come first. */
export function* waysToAppend(note: Draft, at: number, added: AddedText): Generator<Attempt, void, void> {
  yield* waysToJoin(note, at, added);
  yield* spacings(note, { from: at, to: at }, added);
}

function* waysToJoin(note: Draft, at: number, added: AddedText): Generator<Attempt, void, void> {
  const { text, body, bodyOffset } = note;
  const lastText = trimmedEnd(text, bodyOffset, at);
  let end = lastText;
  while (end > bodyOffset && ATTACHED_LINE.test(text.slice(lineStartAt(text, end), end)))
    end = trimmedEnd(text, bodyOffset, lineStartAt(text, end));
  const block = body.tree.topNode.childBefore(end);
  if (end === lastText || !block || !JOINABLE.test(block.name)) return;
  // An id straight under a list item names that item, and must stay with it.
  if (block.name.endsWith('List') && trimmedEnd(text, block.from, block.to) > end) return;

  const from = nextLineStart(text, end);
  for (const attempt of spacings(note, { from, to: from }, added)) {
    const isJoined = (after: Draft): boolean =>
      after.body.tree.topNode.childBefore(trimmedEnd(after.text, from, from + attempt.insert.length))
        ?.from === block.from;
    yield {
      ...attempt,
      checkTarget: (after) =>
        isJoined(after) ? attempt.checkTarget?.(after) : 'The new text would not join the block above.',
    };
  }
}
