import { isTooDense } from '../density';
import { findHeadingSections } from '../heading-sections';
import { lineEndOf, withLineEnds } from '../line-ends';
import { isPluginHeading } from '../title-rules';
import { findTrailers } from '../trailers';
import { isLineBreak, lineStartAt, nextLineStart, trimmedEnd } from '../text';
import { AddedText } from './added-text';
import { firstSafe } from './check-edit';
import { Draft } from './draft';
import { assertNoRedefinition } from './keep-shared';
import { spacings } from './spacing';

/** Of a note that is too dense to parse, this much beside the new text is checked. */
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

function insertAt(note: Draft, at: number, added: AddedText): string {
  return firstSafe(note, spacings(note, { from: at, to: at }, added));
}

/** Adds lines at the start of the body, which is at `bodyOffset`. */
export function prependLines(text: string, bodyOffset: number, typed: string): string {
  if (isTooDense(text)) {
    const cut = nextLineStart(text, bodyOffset + DENSE_NEIGHBOURHOOD);
    if (cut < text.length) return prependLines(text.slice(0, cut), bodyOffset, typed) + text.slice(cut);
  }
  const note = new Draft(text);
  return insertAt(note, bodyOffset, addedTo(note, typed, bodyOffset === 0));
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
  // Blank lines at the end of the note would keep a row from its table.
  const joinsTable =
    added.isTableRow && !isLineBreak(added.text[0]) && note.body.tree.topNode.lastChild?.name === 'Table';
  return insertAt(note, end !== undefined || joinsTable ? afterText : text.length, added);
}

/** Kanban reads its settings only at the end, and Excalidraw writes everything from its first heading on anew. */
function pluginDataStart({ text, body, bodyOffset }: Draft): number | undefined {
  const isDrawing = /^excalidraw-plugin:/m.test(text.slice(0, bodyOffset));
  const heading = isDrawing
    ? findHeadingSections(text, body).find((section) => isPluginHeading(section.text, true))
    : undefined;
  const trailers = heading ? [] : findTrailers(text, body, { from: bodyOffset, to: text.length });
  return (heading ?? trailers.find(({ kind }) => kind === 'data'))?.from;
}
