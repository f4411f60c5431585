/** Checks that an edit changes only its target, by comparing what each line means before and after. */
import { TephraError } from '../../errors';
import { assertParsed } from '../density';
import { splitFrontmatter } from '../frontmatter';
import { abbreviate, applySplices, type Splice } from '../text';
import { Draft } from './draft';
import type { Container, LineMeaning } from './line-meanings';

/** One way to make an edit. */
export interface Attempt extends Splice {
  /** Says what is wrong with the new text itself, if anything. */
  checkTarget?(after: Draft): string | undefined;
}

const BLOCK_NAMES: [RegExp, string][] = [
  [/Heading/, 'a heading'],
  [/Code/, 'code'],
  [/Comment/, 'a comment'],
  [/Math/, 'a formula'],
  [/HTML/, 'HTML'],
  [/Table/, 'a table'],
  [/Rule/, 'a rule'],
  [/Footnote/, 'a footnote'],
  [/List|Task/, 'a list item'],
  [/Blockquote/, 'a quote'],
];

/** What a line is or is part of, for a message. */
export function describe({ block, within, marks }: LineMeaning): string {
  const name =
    block === 'Paragraph' ? (within?.name ?? (marks.includes('Comment') ? 'Comment' : block)) : block;
  return BLOCK_NAMES.find(([pattern]) => pattern.test(name))?.[1] ?? (block ? 'a paragraph' : 'properties');
}

/** The text after the first attempt that changes nothing outside its target. Refuses if none does. */
export function firstSafe(before: Draft, attempts: Iterable<Attempt>): string {
  let fault: string | undefined;
  for (const attempt of attempts) {
    const after = new Draft(applySplices(before.text, [attempt]));
    assertParsed(after.body);
    fault = faultOutside(before, after, attempt) ?? attempt.checkTarget?.(after);
    if (!fault) return after.text;
  }
  throw refusal(`${fault} Look for an unclosed \`\`\`, %% or <!--, or an indent.`);
}

export function refusal(reason: string): TephraError {
  return new TephraError(
    'invalid_input',
    `${reason} Nothing was changed. replace_text writes exactly what it is given.`,
  );
}

function faultOutside(before: Draft, after: Draft, { from, to, insert }: Splice): string | undefined {
  const fenced = splitFrontmatter(after.text).bodyOffset;
  if (fenced > 0 && splitFrontmatter(before.text).bodyOffset === 0) {
    if (from > 0 || fenced > insert.length)
      return 'Two "---" lines would turn the text between them into properties.';
  }
  const shift = after.lines.count - before.lines.count;
  const isKept = (line: number, by: number): boolean =>
    before.lines.textOf(line) === after.lines.textOf(line + by);
  // The target is the lines from `first` up to, but not including, `last`.
  const [top, bottom] = [before.lines.at(from), before.lines.at(to)];
  const startsLine = (position: number): boolean =>
    position === 0 || before.lines.at(position - 1) < before.lines.at(position);
  const first = top + Number(!startsLine(from) && from === to && isKept(top, 0));
  const last = Math.max(first, bottom + Number(!startsLine(to) || !isKept(bottom, shift)));
  const moved = (line: number): number | undefined =>
    line < first ? line : line >= last ? line + shift : undefined;

  for (const [line, was] of before.meanings.entries()) {
    const now = after.meanings[moved(line) ?? -1];
    if (!now || was.block === '' || isSame(was, now, moved, last) || before.lines.textOf(line) === '')
      continue;
    const [old, next] = [describe(was), describe(now)];
    const change = old === next ? 'would be read differently' : `is ${old} and would become part of ${next}`;
    return `Line ${line + 1} ("${abbreviate(before.lines.textOf(line), 60)}") is outside the edit, but ${change}.`;
  }
  return undefined;
}

function isSame(
  was: LineMeaning,
  now: LineMeaning,
  moved: (line: number) => number | undefined,
  firstAfter: number,
): boolean {
  // A comment directly under a paragraph parses as part of it. It only has to remain a comment.
  if (was.isComment && !was.block.includes('Comment')) return now.isComment;
  // Such a comment also hides a block id above it, so the id may start to count once they are separated.
  const marks = was.marks.includes('BlockId') ? now.marks : now.marks.replace('BlockId:0 ', '');
  const startsAlike = (old: number, next: number): boolean => (moved(old) ?? next) === next;
  if (was.block !== now.block || was.marks !== marks || !startsAlike(was.blockLine, now.blockLine))
    return false;

  let [old, next]: (Container | undefined)[] = [was.within, now.within];
  for (; old && next; [old, next] = [old.parent, next.parent]) {
    // A list that follows the edit may be joined by the items that the edit adds.
    const mayBeJoined = old.name.endsWith('List') && old.line >= firstAfter;
    if (old.name !== next.name || !(mayBeJoined || startsAlike(old.line, next.line))) return false;
  }
  return old === next;
}
