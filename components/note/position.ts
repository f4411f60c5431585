import type { NoteDocument } from '../document/note-document';

/** The scroll position in a note. It is kept across modes and visits. */
export interface Position {
  /** The file's line at the top of the view, from 0. */
  line: number;
  /** The exact offset in pixels, if the note was last scrolled in the reading view. */
  readingTop?: number;
}

export const positions = new WeakMap<NoteDocument, Position>();

export function countLines(text: string): number {
  return text.split('\n').length - 1;
}
