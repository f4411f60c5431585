import { create } from 'zustand';
import type { EditorCommandId } from '../commands/editor-commands';

export interface EditorHandle {
  focus(): void;
  hasFocus(): boolean;
  isInTable(): boolean;
  /** Returns whether the command applied at the cursor. */
  run(command: EditorCommandId): boolean;
  insertTemplate(template: string): void;
}

/** The editor on screen, for commands that must not load CodeMirror themselves. */
export const editorHandle: { current?: EditorHandle } = {};

/** The text that is selected in that editor. */
export const useSelectedText = create<string>(() => '');
