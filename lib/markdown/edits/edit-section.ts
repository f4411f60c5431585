import { TephraError } from '../../errors';
import type { Block } from '../blocks';
import type { HeadingSection } from '../heading-sections';
import { keepLineEnds, lineEndOf, withLineEnds } from '../line-ends';
import { locateSection } from '../sections';
import { lineStartAt, nextLineStart, trimmedEnd, withoutBlankEnds } from '../text';
import { findTrailers, ownEnd, type Trailer } from '../trailers';
import { addedTo, afterLastText } from './add-lines';
import { AddedText } from './added-text';
import { firstSafe } from './check-edit';
import { Draft } from './draft';
import { appendToBlock, replaceBlock } from './edit-block';
import { assertNoHiddenHeading } from './hidden-headings';
import { waysToAppend } from './join-block';
import { withSharedParts } from './keep-shared';
import { removals, spacings } from './spacing';

/** Replaces what is under a heading, subsections included, or a block's text. The heading or id stays. */
export function replaceSection(text: string, name: string, replacement: string): string {
  const note = new Draft(text);
  const section = editable(note, name);
  return 'id' in section
    ? replaceBlock(note, section, replacement)
    : replaceUnderHeading(note, section, replacement);
}

/** Adds lines after a section's last text, before the blank lines and trailers that end it. */
export function appendToSection(text: string, name: string, addition: string): string {
  const note = new Draft(text);
  const section = editable(note, name);
  const added = addedTo(note, addition);
  if ('id' in section) return appendToBlock(note, section, added);

  const trailers = trailersOf(note, section);
  const own = trailersOf(added.draft, { contentFrom: 0, to: added.text.length });
  // New definitions go after the existing ones. Text that ends in a rule, like a journal entry, goes after the
  // last rule.
  const above = isOnlyDefinitions(added.text, own)
    ? trailers.findLast(({ kind }) => kind === 'definition')
    : trailers.slice(0, 1).find(({ kind }) => kind === 'rule' && own.at(-1)?.kind === 'rule');
  const at = afterLastText(text, section.from, above?.to ?? trailers[0]?.from ?? section.to);
  return firstSafe(note, waysToAppend(note, at, added));
}

function editable({ text, body }: Draft, name: string): HeadingSection | Block {
  const section = locateSection(text, name, body);
  if ('id' in section || !section.contained) return section;
  throw new TephraError(
    'invalid_input',
    'That heading is inside a quote or a list, whose lines each need their own marks. Use replace_text.',
  );
}

function trailersOf(
  { text, body }: Draft,
  { contentFrom, to }: { contentFrom: number; to: number },
): Trailer[] {
  return findTrailers(text, body, { from: contentFrom, to });
}

function isOnlyDefinitions(text: string, trailers: readonly Trailer[]): boolean {
  return trailers.some(({ kind }) => kind === 'definition') && text.slice(0, trailers[0]?.from).trim() === '';
}

/** Reading a section returns its heading too. If the caller sends that back, it must not be doubled. */
function withoutHeading(text: string, { from, contentFrom }: HeadingSection, replacement: string): string {
  const heading = withLineEnds(text.slice(from, contentFrom), '\n').trim();
  const typed = withoutBlankEnds(withLineEnds(replacement, '\n'));
  const rest = typed.trimStart().startsWith(heading) ? typed.trimStart().slice(heading.length) : undefined;
  return rest !== undefined && /^[^\S\n]*(?:\n|$)/.test(rest)
    ? withoutBlankEnds(rest.replace(/^.*/, ''))
    : typed;
}

function replaceUnderHeading(note: Draft, section: HeadingSection, replacement: string): string {
  const { text } = note;
  const { contentFrom } = section;
  const sent = withoutHeading(text, section, replacement);
  const all = trailersOf(note, section);
  const asRead = ownEnd(text, { from: contentFrom, to: section.to }, all);
  const holds = (end: number): boolean =>
    withoutBlankEnds(withLineEnds(text.slice(contentFrom, end), '\n')) === sent;
  if (holds(asRead) || holds(section.to)) return text;

  // In a section that holds only definitions, they are replaced only if the new text is definitions too.
  const isForDefinitions =
    asRead > (all[0]?.from ?? Infinity) &&
    isOnlyDefinitions(sent, trailersOf(new Draft(sent, 0), { contentFrom: 0, to: sent.length }));
  const trailers = all.filter(({ from }) => !isForDefinitions || from >= asRead);
  const end = trimmedEnd(text, contentFrom, trailers[0]?.from ?? section.to);
  const { typed, to } = withSharedParts(note, { from: contentFrom, to: end }, trailers, sent);
  const first = text.slice(contentFrom, to).search(/[^ \t\r\n]/);
  if (first < 0 && !typed) return text;
  const old = { from: first < 0 ? contentFrom : lineStartAt(text, contentFrom + first), to };
  assertNoHiddenHeading(note, old, section.level, typed);
  if (!typed) return firstSafe(note, removals(note, { from: contentFrom, to: nextLineStart(text, to) }));

  const oldText = text.slice(old.from, old.to);
  const insert = oldText.includes('\r') ? keepLineEnds(oldText, typed) : withLineEnds(typed, lineEndOf(text));
  return firstSafe(note, spacings(note, old, new AddedText(insert)));
}
