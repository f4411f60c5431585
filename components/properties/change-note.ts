import { messageOf } from '../api/request';
import { merge } from '../document/merge';
import type { NoteDocument } from '../document/note-document';
import { toast } from '../ui/toasts';

export type Rewrite = (text: string) => string;
export type Direction = 'undo' | 'redo';

/** A note's text editor. While one is open, changes go through it and so into its undo history. */
export interface TextEditor {
  rewrite(change: Rewrite): void;
  step(direction: Direction): void;
  focusBody(): void;
}

export const textEditors = new WeakMap<NoteDocument, TextEditor>();

const MOST_STEPS = 50;
/** The undo history of the reading view. Each step leads from one text to another. */
const histories = new WeakMap<NoteDocument, Record<Direction, { from: string; to: string }[]>>();

/** Changes the open note's text, so that it is saved, merged and kept like typing. Returns whether it could. */
export function changeNote(document: NoteDocument, change: Rewrite): boolean {
  const editor = textEditors.get(document);
  const { text } = document.state;
  try {
    if (editor) editor.rewrite(change);
    else document.edit(change(text));
  } catch (error) {
    toast(messageOf(error), { isError: true });
    return false;
  }
  if (!editor && document.state.text !== text) {
    const undo = [...(histories.get(document)?.undo ?? []), { from: document.state.text, to: text }];
    histories.set(document, { undo: undo.slice(-MOST_STEPS), redo: [] });
  }
  void document.save();
  return true;
}

export function stepHistory(document: NoteDocument, direction: Direction): void {
  const editor = textEditors.get(document);
  if (editor) return editor.step(direction);
  const history = histories.get(document);
  const step = history?.[direction].pop();
  if (!history || !step) return;
  // What others have changed since is kept.
  const { mine, overlaps } = merge(step.from, document.state.text, step.to);
  if (overlaps.length > 0) return toast('That property has been changed since.');
  history[direction === 'undo' ? 'redo' : 'undo'].push({ from: step.to, to: step.from });
  document.edit(mine);
}
