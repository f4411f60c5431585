export interface EditorHandle {
  focus(): void;
  insertTemplate(template: string): void;
}

/** The editor on screen, for commands that must not load CodeMirror themselves. */
export const editorHandle: { current?: EditorHandle } = {};
