/** The editor's commands by name. What they do is in `editor/actions.ts`, which loads with the editor. */

interface Entry {
  label: string;
  keys?: string;
}

export const TABLE_COMMANDS = {
  'row-above': { label: 'Add a row above' },
  'row-below': { label: 'Add a row below' },
  'column-left': { label: 'Add a column to the left' },
  'column-right': { label: 'Add a column to the right' },
  'move-row-up': { label: 'Move the row up' },
  'move-row-down': { label: 'Move the row down' },
  'move-column-left': { label: 'Move the column left' },
  'move-column-right': { label: 'Move the column right' },
  'align-left': { label: 'Align the column left' },
  'align-center': { label: 'Align the column in the centre' },
  'align-right': { label: 'Align the column right' },
  'sort-ascending': { label: 'Sort by the column, A to Z' },
  'sort-descending': { label: 'Sort by the column, Z to A' },
  'delete-row': { label: 'Delete the row' },
  'delete-column': { label: 'Delete the column' },
  'delete-table': { label: 'Delete the table' },
} satisfies Record<string, Entry>;

export const FORMAT_COMMANDS = {
  bold: { label: 'Toggle bold', keys: 'Mod+B' },
  italic: { label: 'Toggle italic', keys: 'Mod+I' },
  strikethrough: { label: 'Toggle strikethrough' },
  highlight: { label: 'Toggle highlight' },
  code: { label: 'Toggle inline code' },
  math: { label: 'Toggle inline math' },
  comment: { label: 'Toggle comment', keys: 'Mod+/' },
  'clear-formatting': { label: 'Clear formatting' },
} satisfies Record<string, Entry>;

export const PARAGRAPH_COMMANDS = {
  'bullet-list': { label: 'Toggle bullet list' },
  'numbered-list': { label: 'Toggle numbered list' },
  task: { label: 'Toggle task checkbox', keys: 'Alt+L' },
  quote: { label: 'Toggle blockquote' },
  'heading-1': { label: 'Heading 1' },
  'heading-2': { label: 'Heading 2' },
  'heading-3': { label: 'Heading 3' },
  'heading-4': { label: 'Heading 4' },
  'heading-5': { label: 'Heading 5' },
  'heading-6': { label: 'Heading 6' },
  'no-heading': { label: 'Remove heading' },
} satisfies Record<string, Entry>;

export const INSERT_COMMANDS = {
  table: { label: 'Insert table' },
  callout: { label: 'Insert callout' },
  'code-block': { label: 'Insert code block' },
  'math-block': { label: 'Insert math block' },
  rule: { label: 'Insert horizontal rule' },
  footnote: { label: 'Insert footnote' },
  wikilink: { label: 'Insert link to a note' },
  link: { label: 'Insert Markdown link', keys: 'Mod+K' },
  embed: { label: 'Insert embed' },
  tag: { label: 'Insert tag' },
  attach: { label: 'Attach a file' },
} satisfies Record<string, Entry>;

const OTHER_COMMANDS = {
  indent: { label: 'Indent', keys: 'Mod+]' },
  outdent: { label: 'Outdent', keys: 'Mod+[' },
  'move-up': { label: 'Move the line or item up', keys: 'Alt+ArrowUp' },
  'move-down': { label: 'Move the line or item down', keys: 'Alt+ArrowDown' },
  'delete-line': { label: 'Delete the line', keys: 'Mod+Shift+K' },
  'cursor-above': { label: 'Add a cursor above', keys: 'Mod+Alt+ArrowUp' },
  'cursor-below': { label: 'Add a cursor below', keys: 'Mod+Alt+ArrowDown' },
  'select-next': { label: 'Select the next occurrence', keys: 'Mod+D' },
  'toggle-fold': { label: 'Toggle fold on this line', keys: 'Mod+.' },
  'fold-more': { label: 'Fold more' },
  'fold-less': { label: 'Fold less' },
  'fold-all': { label: 'Fold all headings and lists' },
  'unfold-all': { label: 'Unfold all headings and lists' },
  'follow-link': { label: 'Follow the link at the cursor', keys: 'Alt+Enter' },
  'follow-link-in-tab': { label: 'Follow the link at the cursor in a new tab', keys: 'Mod+Enter' },
  find: { label: 'Find and replace in this note', keys: 'Mod+F' },
  undo: { label: 'Undo' },
  redo: { label: 'Redo' },
} satisfies Record<string, Entry>;

const ALL = {
  ...FORMAT_COMMANDS,
  ...PARAGRAPH_COMMANDS,
  ...INSERT_COMMANDS,
  ...TABLE_COMMANDS,
  ...OTHER_COMMANDS,
};

export type EditorCommandId = keyof typeof ALL;
export const EDITOR_COMMANDS: Record<EditorCommandId, Entry> = ALL;

export function idsOf<Id extends EditorCommandId>(commands: Record<Id, Entry>): Id[] {
  return Object.keys(commands) as Id[];
}
