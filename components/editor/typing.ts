import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { history, historyKeymap, redo } from '@codemirror/commands';
import { indentUnit } from '@codemirror/language';
import { EditorState, Prec, type Extension } from '@codemirror/state';
import { EditorView, keymap, type KeyBinding } from '@codemirror/view';
import type { VaultSettings } from '@/lib/shapes/vault';
import { frontmatterGuard } from './frontmatter-guard';
import { noteLanguage } from './language';
import { indent, outdent } from './lists/indent-items';
import { deleteItemMark, toTextStart } from './lists/item-start';
import { continueItem, newLine } from './lists/new-line';
import { renumberLists } from './lists/renumber';
import { closeWikilink, deleteMarkPair, typeMark } from './marks/auto-pair';
import { afterEmptyPair, emptyPairRemoval, removeEmptyPair } from './marks/empty-pair';
import { handTyped } from './tables/drawn-tables';
import { guardChanges } from './tables/guard-changes';
import { guardCursor } from './tables/guard-cursor';
import * as cells from './tables/table-keys';
import { editingOptions } from './text/editing-options';

/** Of the bindings for one key, the first that applies is run. */
const KEYS: KeyBinding[] = [
  ...['Backspace', 'Delete'].map((key) => ({ key, run: removeEmptyPair })),
  { key: 'Enter', run: closeWikilink },
  { key: 'Enter', run: cells.toCellBelow, shift: cells.breakCellLine },
  { key: 'Enter', run: newLine, shift: continueItem },
  { key: 'Tab', run: cells.toNextCell(1), shift: cells.toNextCell(-1) },
  { key: 'Tab', run: afterEmptyPair(indent), shift: afterEmptyPair(outdent) },
  ...[deleteMarkPair, cells.deleteEmptyRow, deleteItemMark].map((run) => ({ key: 'Backspace', run })),
  ...closeBracketsKeymap,
  { key: 'ArrowUp', run: cells.moveVertically(-1) },
  { key: 'ArrowDown', run: cells.moveVertically(1) },
  ...['Home', 'Cmd-ArrowLeft'].flatMap((key) => [
    { key, run: cells.toCellEdge('from', false), shift: cells.toCellEdge('from', true) },
    { key, run: toTextStart(false, key !== 'Home'), shift: toTextStart(true, key !== 'Home') },
  ]),
  ...['End', 'Cmd-ArrowRight'].map((key) => ({
    key,
    run: cells.toCellEdge('to', false),
    shift: cells.toCellEdge('to', true),
  })),
  ...historyKeymap,
  { key: 'Mod-Shift-z', run: redo },
];

/** What keys do to a note's text. None of it needs the rest of the app. */
export function typing(): Extension {
  return [
    noteLanguage(),
    history(),
    handTyped,
    renumberLists,
    emptyPairRemoval,
    EditorView.inputHandler.of((view, from, to, text) => {
      const { main } = view.state.selection;
      const isPlain = !view.compositionStarted && from === main.from && to === main.to;
      const typed = isPlain ? typeMark(view.state, text) : undefined;
      if (typed) view.dispatch(typed);
      return typed !== undefined;
    }),
    closeBrackets(),
    keymap.of(KEYS),
  ];
}

const tableGuard = EditorState.transactionFilter.of((transaction) => {
  if (transaction.isUserEvent('input.replace')) return transaction;
  if (transaction.docChanged) return guardChanges(transaction);
  return transaction.selection ? guardCursor(transaction) : transaction;
});

export interface TypingOptions {
  isLive: boolean;
  hasVimKeys: boolean;
  settings?: VaultSettings['editor'];
}

export function typingOptions({ isLive, hasVimKeys, settings }: TypingOptions): Extension {
  const {
    use_tabs = true,
    tab_size = 4,
    pair_brackets = true,
    pair_markdown = true,
    convert_html = true,
  } = settings ?? {};
  return [
    editingOptions.of({ isLive, hasVimKeys, pairsMarks: pair_markdown, convertsHtml: convert_html }),
    indentUnit.of(use_tabs ? '\t' : ' '.repeat(tab_size)),
    EditorState.tabSize.of(tab_size),
    Prec.high(
      EditorState.languageData.of(() => [
        { closeBrackets: { brackets: pair_brackets ? ['(', '[', '{', '"'] : [] } },
      ]),
    ),
    // Filters run from the lowest precedence up, and these must see a key's own change.
    isLive ? Prec.lowest([tableGuard, settings?.properties === 'source' ? [] : frontmatterGuard]) : [],
  ];
}
