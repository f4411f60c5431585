import { TephraError } from '../../errors';
import type { Block } from '../blocks';
import type { HeadingSection } from '../heading-sections';
import { keepLineEnds, lineEndOf, withLineEnds } from '../line-ends';
import { locateSection } from '../sections';
import { applySplices, isLineBreak, lineStartAt, nextLineStart, trimmedEnd } from '../text';
import { insertLines, wouldJoinHeading } from './insert-lines';

const BULLET = /^[ \t]*(?:[-*+]|\d{1,9}[.)])[ \t]/;

/** Replaces what is under a heading, subsections included, or a block's text. The heading or id stays. */
export function replaceSection(text: string, name: string, replacement: string): string {
  const section = editable(text, name);
  return 'id' in section
    ? replaceBlock(text, section, replacement)
    : replaceUnderHeading(text, section, replacement);
}

/** Adds lines after a section's last text, before the blank lines that end it. */
export function appendToSection(text: string, name: string, addition: string): string {
  const section = editable(text, name);
  const end = 'id' in section && hasIdOnOwnLine(text, section) ? section.textTo : section.to;
  return insertLines(text, nextLineStart(text, trimmedEnd(text, section.from, end)), addition);
}

function editable(text: string, name: string): HeadingSection | Block {
  const section = locateSection(text, name);
  if ('id' in section || !section.contained) return section;
  throw new TephraError(
    'invalid_input',
    'That heading is inside a quote or a list, whose lines each need their own marks. Use replace_text.',
  );
}

function hasIdOnOwnLine(text: string, block: Block): boolean {
  return lineStartAt(text, block.idFrom) > block.textTo;
}

/** Drops blank lines at both ends, but not the first line's indent. */
function withoutBlankEnds(text: string): string {
  const first = text.search(/\S/);
  return first < 0 ? '' : text.slice(lineStartAt(text, first), trimmedEnd(text, first, text.length));
}

function replaceUnderHeading(text: string, section: HeadingSection, replacement: string): string {
  const { from, contentFrom, to } = section;
  const lineEnd = lineEndOf(text);
  // Reading a section gives its heading too, and handing that back must not repeat it.
  const heading = withLineEnds(text.slice(from, contentFrom), '\n').trim();
  let typed = withoutBlankEnds(withLineEnds(replacement, '\n'));
  if (typed.trimStart().startsWith(heading)) {
    const rest = typed.trimStart().slice(heading.length);
    if (/^[ \t]*(?:\n|$)/.test(rest)) typed = withoutBlankEnds(rest);
  }

  const first = text.slice(contentFrom, to).search(/\S/);
  if (first < 0) return typed ? insertLines(text, contentFrom, typed) : text;
  const start = lineStartAt(text, contentFrom + first);
  const end = trimmedEnd(text, start, to);
  if (!typed) return applySplices(text, [{ from: contentFrom, to: nextLineStart(text, end), insert: '' }]);

  const old = text.slice(start, end);
  const insert =
    /[\r\n]/.test(old) && old.includes('\r') ? keepLineEnds(old, typed) : withLineEnds(typed, lineEnd);
  if (withLineEnds(old, '\n') === typed) return text;
  const gap = isLineBreak(text[end]) && wouldJoinHeading(text, nextLineStart(text, end)) ? lineEnd : '';
  return applySplices(text, [{ from: start, to: end, insert: insert + gap }]);
}

function replaceBlock(text: string, block: Block, replacement: string): string {
  const insert = withLineEnds(withoutBlankEnds(replacement), lineEndOf(text));
  const { from, to, textTo, itemTextFrom } = block;
  if (insert === '') {
    const isWholeLines = lineStartAt(text, from) === from || itemTextFrom !== undefined;
    const range = isWholeLines
      ? { from: lineStartAt(text, from), to: nextLineStart(text, to) }
      : { from, to };
    return applySplices(text, [{ ...range, insert }]);
  }
  const start = from + Math.max(0, text.slice(from, to).search(/\S/));
  const carriesId = new RegExp(`\\^${block.id}(?![A-Za-z\\d-])`).test(insert);
  const keepsBullet = itemTextFrom !== undefined && !BULLET.test(insert);
  const end = keepsBullet && carriesId ? block.idFrom + 1 + block.id.length : carriesId ? to : textTo;
  // An id needs a space before it, which one that followed `]]` may not have.
  const gap = !carriesId && textTo === block.idFrom && !insert.endsWith(']]') ? ' ' : '';
  return applySplices(text, [
    { from: keepsBullet ? itemTextFrom : start, to: end, insert: insert.trimStart() + gap },
  ]);
}
