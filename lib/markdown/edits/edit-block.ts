/** Edits of a block that is named by its `^id`. */
import { findBlocks, type Block } from '../blocks';
import { lineEndOf, withLineEnds } from '../line-ends';
import { indented, lineStartAt, nextLineStart, withoutBlankEnds } from '../text';
import { afterLastText } from './add-lines';
import { AddedText } from './added-text';
import { firstSafe, type Attempt } from './check-edit';
import { Draft } from './draft';
import { assertNoRedefinition } from './keep-shared';
import { removals, spacings } from './spacing';

const BULLET = /^[ \t]*(?:[-*+]|\d{1,9}[.)])[ \t]/;

/** The indent of a list item's bullet, and the one that its further lines need. */
function indentsOf(text: string, { from }: Block): { bullet: string; content: string } {
  const start = lineStartAt(text, from);
  const lead = BULLET.exec(text.slice(start, start + 500))?.[0] ?? '';
  return { bullet: /^[ \t]*/.exec(lead)?.[0] ?? '', content: lead.replace(/[^\t]/g, ' ') };
}

/** Extends the attempt's check: the id must still name a block that starts no later than `from`. */
function keepingId({ id }: Block, attempt: Attempt, from: number): Attempt {
  const isKept = (after: Draft): boolean =>
    findBlocks(after.body).some((block) => block.id === id && block.from <= from);
  return {
    ...attempt,
    checkTarget: (after) =>
      attempt.checkTarget?.(after) ?? (isKept(after) ? undefined : `The id ^${id} would leave its block.`),
  };
}

export function appendToBlock(note: Draft, block: Block, added: AddedText): string {
  const { text } = note;
  const at = (end: number): { from: number; to: number } => {
    const position = afterLastText(text, block.from, end);
    return { from: position, to: position };
  };
  function* attempts(): Generator<Attempt, void, void> {
    // Above an id that has its own line, an item, row or quoted line joins the block.
    if (lineStartAt(text, block.idFrom) > block.textTo)
      for (const attempt of spacings(note, at(block.textTo), added))
        yield keepingId(block, attempt, block.from);
    yield* spacings(note, at(block.to), added);
    if (block.itemTextFrom === undefined) return;
    // In the middle of a list, text that is not indented would cut the list in two.
    const { bullet, content } = indentsOf(text, block);
    yield* spacings(note, at(block.to), added, BULLET.test(added.firstLine) ? bullet : content);
  }
  return firstSafe(note, attempts());
}

export function replaceBlock(note: Draft, block: Block, replacement: string): string {
  const { text } = note;
  const lineEnd = lineEndOf(text);
  const typed = withoutBlankEnds(withLineEnds(replacement, '\n'));
  const { from, to, textTo, itemTextFrom } = block;
  if (typed === '') {
    const isWholeLines = lineStartAt(text, from) === from || itemTextFrom !== undefined;
    const lines = { from: lineStartAt(text, from), to: nextLineStart(text, to) };
    return firstSafe(note, isWholeLines ? removals(note, lines) : [{ from, to, insert: '' }]);
  }
  if (withLineEnds(text.slice(from, to), '\n').trim() === typed.trim()) return text;
  assertNoRedefinition(note, new Draft(typed, 0));

  const carriesId = new RegExp(`\\^${block.id}(?![A-Za-z\\d-])`).test(typed);
  const keepsBullet = itemTextFrom !== undefined && !BULLET.test(typed);
  const start = keepsBullet ? itemTextFrom : from + Math.max(0, text.slice(from, to).search(/\S/));
  const idTo = block.idFrom + 1 + block.id.length;
  const end = carriesId && !keepsBullet ? to : idTo;
  const insert = withLineEnds(typed.trimStart(), lineEnd);
  // An id needs a space before it, except after `]]`.
  const gap = text.slice(textTo, block.idFrom) || (typed.endsWith(']]') ? '' : ' ');
  const ids = carriesId ? [''] : [`${gap}^${block.id}`, `${lineEnd}${lineEnd}^${block.id}`];

  function* attempts(): Generator<Attempt, void, void> {
    const startsLine = lineStartAt(text, start) === start;
    for (const id of ids) {
      const whole = insert + id;
      const forms = [whole];
      if (itemTextFrom !== undefined) forms.push(indented(whole, indentsOf(text, block).content).trimStart());
      for (const form of forms) {
        const ways = startsLine
          ? spacings(note, { from: start, to: end }, new AddedText(form))
          : [{ from: start, to: end, insert: form }];
        for (const attempt of ways)
          yield keepingId(block, attempt, keepsBullet ? from : start + attempt.insert.length);
      }
    }
  }
  return firstSafe(note, attempts());
}
