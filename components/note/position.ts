import type { NoteDocument } from '../document/note-document';

/** How far down a note the person was. It carries over between modes and visits. */
export interface Position {
  /** The file's line at the top of the view, from 0. */
  line: number;
  /** Exact, if the note was last scrolled while reading. */
  readingTop?: number;
}

export const positions = new WeakMap<NoteDocument, Position>();

export function countLines(text: string): number {
  return text.split('\n').length - 1;
}
