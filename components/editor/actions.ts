import { startCompletion } from '@codemirror/autocomplete';
import { addCursorAbove, addCursorBelow, deleteLine, redo, undo } from '@codemirror/commands';
import { unfoldAll } from '@codemirror/language';
import { openSearchPanel, selectNextOccurrence } from '@codemirror/search';
import type { Command, EditorView } from '@codemirror/view';
import { FORMAT_COMMANDS, type EditorCommandId } from '../commands/editor-commands';
import { chooseAttachments } from './paste/attachments';
import * as blocks from './blocks/insert-block';
import { setHeading, toggleList, toggleQuote, toggleTasks } from './blocks/line-formats';
import { foldEverything, foldLess, foldMore, toggleFold } from './folding';
import { followLinkAt } from './links';
import { indent, outdent } from './lists/indent-items';
import { moveLines } from './lists/move-lines';
import { afterEmptyPair } from './marks/empty-pair';
import { insertMarkdownLink, insertTag, insertWikilink } from './marks/insert-link';
import { clearFormatting, toggleMark } from './marks/toggle-mark';
import * as tables from './tables/table-commands';

function thenComplete(command: Command): Command {
  return (view) => command(view) && (startCompletion(view) || true);
}

const ACTIONS: Record<EditorCommandId, Command> = {
  bold: toggleMark('**'),
  italic: toggleMark('*'),
  strikethrough: toggleMark('~~'),
  highlight: toggleMark('=='),
  code: toggleMark('`'),
  math: toggleMark('$'),
  comment: toggleMark('%%'),
  'clear-formatting': clearFormatting,

  'bullet-list': toggleList('bullet'),
  'numbered-list': toggleList('numbered'),
  task: toggleTasks,
  quote: toggleQuote,
  'heading-1': setHeading(1),
  'heading-2': setHeading(2),
  'heading-3': setHeading(3),
  'heading-4': setHeading(4),
  'heading-5': setHeading(5),
  'heading-6': setHeading(6),
  'no-heading': setHeading(0),

  table: blocks.insertTable,
  callout: blocks.insertCallout,
  'code-block': blocks.insertCodeBlock,
  'math-block': blocks.insertMathBlock,
  rule: blocks.insertRule,
  footnote: blocks.insertFootnote,
  wikilink: thenComplete(insertWikilink('[[')),
  link: insertMarkdownLink,
  embed: thenComplete(insertWikilink('![[')),
  tag: thenComplete(insertTag),
  attach: chooseAttachments,

  'row-above': tables.addRow(0),
  'row-below': tables.addRow(1),
  'column-left': tables.addColumn(0),
  'column-right': tables.addColumn(1),
  'move-row-up': tables.moveRow(-1),
  'move-row-down': tables.moveRow(1),
  'move-column-left': tables.moveColumn(-1),
  'move-column-right': tables.moveColumn(1),
  'align-left': tables.alignColumn('left'),
  'align-center': tables.alignColumn('center'),
  'align-right': tables.alignColumn('right'),
  'sort-ascending': tables.sortRows(1),
  'sort-descending': tables.sortRows(-1),
  'delete-row': tables.deleteRow,
  'delete-column': tables.deleteColumn,
  'delete-table': tables.deleteTable,

  indent,
  outdent,
  'move-up': (view) => tables.moveRow(-1)(view) || moveLines(-1)(view),
  'move-down': (view) => tables.moveRow(1)(view) || moveLines(1)(view),
  'delete-line': (view) => tables.deleteRow(view) || deleteLine(view),
  'cursor-above': addCursorAbove,
  'cursor-below': addCursorBelow,
  'select-next': (view) => selectNextOccurrence(view) || true,
  'toggle-fold': toggleFold,
  'fold-more': foldMore,
  'fold-less': foldLess,
  'fold-all': foldEverything,
  'unfold-all': unfoldAll,
  'follow-link': ({ state }) => followLinkAt(state, state.selection.main.head, false),
  'follow-link-in-tab': ({ state }) => followLinkAt(state, state.selection.main.head, true),
  find: openSearchPanel,
  undo,
  redo,
};

export function runAction(view: EditorView, id: EditorCommandId): boolean {
  const keepsEmptyPair = id in FORMAT_COMMANDS || id === 'undo' || id === 'redo';
  return (keepsEmptyPair ? ACTIONS[id] : afterEmptyPair(ACTIONS[id]))(view);
}
