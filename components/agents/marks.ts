import { create } from 'zustand';
import type { NoteDocument } from '../document/note-document';

/** What agents changed in a note, as it lies in `text`. Lines count from 0. */
export interface Marks {
  document: NoteDocument;
  text: string;
  lines: number[];
  /** The lines before which others were removed. */
  gaps: number[];
  properties: string[];
}

/** The marks of the note on screen. */
export const useShownMarks = create<{ marks?: Marks }>(() => ({}));

export function useMarks(document: NoteDocument): Marks | undefined {
  return useShownMarks(({ marks }) => (marks?.document === document ? marks : undefined));
}
