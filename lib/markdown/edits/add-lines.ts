import { isTooDense } from '../density';
import { findHeadingSections } from '../heading-sections';
import { lineEndOf, withLineEnds } from '../line-ends';
import { sharedPartOf } from '../shared-parts';
import { isPluginHeading } from '../title-rules';
import { findTrailers } from '../trailers';
import { isLineBreak, lineStartAt, nextLineStart, trimmedEnd } from '../text';
import { AddedText } from './added-text';
import { firstSafe } from './check-edit';
import { Draft } from './draft';
import { waysToAppend } from './join-block';
import { assertNoRedefinition } from './keep-shared';
import { spacings } from './spacing';

/** In a note that is too dense to parse, only this many characters beside the new text are checked. */
const DENSE_NEIGHBOURHOOD = 20_000;

export function addedTo(note: Draft, typed: string, opensNote = false): AddedText {
  const added = new AddedText(withLineEnds(typed, lineEndOf(note.text)), opensNote);
  assertNoRedefinition(note, added.draft);
  return added;
}

/** The start of the line after the last text in a range. */
export function afterLastText(text: string, from: number, to: number): number {
  const end = trimmedEnd(text, from, to);
  return end === from ? from : nextLineStart(text, end);
}

/** Adds lines at the start of the body, which is at `bodyOffset`. */
export function prependLines(text: string, bodyOffset: number, typed: string): string {
  if (isTooDense(text)) {
    const cut = nextLineStart(text, bodyOffset + DENSE_NEIGHBOURHOOD);
    if (cut < text.length) return prependLines(text.slice(0, cut), bodyOffset, typed) + text.slice(cut);
  }
  const note = new Draft(text);
  const added = addedTo(note, typed, bodyOffset === 0);
  return firstSafe(note, spacings(note, { from: bodyOffset, to: bodyOffset }, added));
}

/** Adds lines at the end of a note, but above the data that a plugin keeps there. */
export function appendLines(text: string, typed: string): string {
  if (isTooDense(text)) {
    const cut = lineStartAt(text, text.length - DENSE_NEIGHBOURHOOD);
    if (cut > 0) return text.slice(0, cut) + appendLines(text.slice(cut), typed);
  }
  const note = new Draft(text);
  const added = addedTo(note, typed, text === '');
  const end = pluginDataStart(note);
  const afterText = afterLastText(text, note.bodyOffset, end ?? text.length);
  const at = tableEndFor(note, added) ?? (end === undefined ? text.length : afterText);
  return firstSafe(note, waysToAppend(note, at, added));
}

/** Where to add a table row, if the note ends in a table followed only by blank lines and definitions. */
function tableEndFor({ text, body }: Draft, added: AddedText): number | undefined {
  if (!added.isTableRow || isLineBreak(added.text[0])) return undefined;
  let last = body.tree.topNode.lastChild;
  while (last && sharedPartOf(text, last)?.kind === 'definition') last = last.prevSibling;
  return last?.name === 'Table' ? afterLastText(text, last.from, last.to) : undefined;
}

/**
 * Where a plugin's data starts. Kanban needs its settings last, and Excalidraw rewrites everything from its
 * first heading on.
 */
function pluginDataStart({ text, body, bodyOffset }: Draft): number | undefined {
  const isDrawing = /^excalidraw-plugin:/m.test(text.slice(0, bodyOffset));
  const heading = isDrawing
    ? findHeadingSections(text, body).find((section) => isPluginHeading(section.text, true))
    : undefined;
  const trailers = heading ? [] : findTrailers(text, body, { from: bodyOffset, to: text.length });
  const start = (heading ?? trailers.find(({ kind }) => kind === 'data'))?.from;
  if (start === undefined || !isDrawing) return start;
  // Excalidraw puts an empty heading above its data, to keep that out of the note's last section.
  const end = trimmedEnd(text, bodyOffset, start);
  return text.slice(lineStartAt(text, end), end) === '#' ? end - 1 : start;
}
