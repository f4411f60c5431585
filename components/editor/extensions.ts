import { acceptCompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { indentUnit } from '@codemirror/language';
import { openSearchPanel, search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { dropCursor, EditorView, keymap, placeholder, tooltips, type KeyBinding } from '@codemirror/view';
import type { NoteDocument } from '../document/note-document';
import { attachments } from './attachments';
import { completions } from './completions';
import { isFocused } from './preview/cursor';
import { documentSync } from './document-sync';
import { insertMarkdownLink, toggleMark, toggleTasks } from './formatting';
import { noteLanguage } from './language';
import { lineDirection } from './line-direction';
import { followLinkAt, linkClicks } from './links';
import { liveMarkup, sourceMarkup } from './preview/markup';
import { renderedBlocks } from './preview/rendered-blocks';

const KEYS: KeyBinding[] = [
  { key: 'Mod-b', run: toggleMark('**') },
  { key: 'Mod-i', run: toggleMark('*') },
  { key: 'Mod-/', run: toggleMark('%%') },
  { key: 'Mod-k', run: insertMarkdownLink },
  { key: 'Alt-l', mac: 'Ctrl-Alt-l', run: toggleTasks },
  { key: 'Ctrl-h', mac: 'Mod-Alt-f', run: openSearchPanel },
  { key: 'Alt-Enter', run: ({ state }) => followLinkAt(state, state.selection.main.head, false) },
  { key: 'Mod-Enter', run: ({ state }) => followLinkAt(state, state.selection.main.head, true) },
  { key: 'Tab', run: acceptCompletion },
  indentWithTab,
  ...closeBracketsKeymap,
  // Mod+G opens the graph, as in Obsidian; Enter and F3 find the next match.
  ...searchKeymap.filter(({ key }) => key !== 'Mod-g'),
  ...historyKeymap,
  ...defaultKeymap,
];

export function baseExtensions(document: NoteDocument): Extension {
  return [
    documentSync(document),
    isFocused,
    noteLanguage(),
    lineDirection,
    history(),
    search({ top: true }),
    closeBrackets(),
    EditorState.languageData.of(() => [{ closeBrackets: { brackets: ['(', '[', '{'] } }]),
    indentUnit.of('\t'),
    completions,
    tooltips({ position: 'fixed' }),
    attachments,
    linkClicks,
    dropCursor(),
    placeholder('Start writing. Type [[ to link a note.'),
    EditorView.lineWrapping,
    EditorView.scrollMargins.of(() => ({ top: 48, bottom: 48 })),
    keymap.of(KEYS),
  ];
}

/** The extensions that can be reconfigured while the editor is open. */
export function modeExtensions(isLive: boolean, spellcheck: boolean): Extension {
  return [
    isLive ? [liveMarkup, renderedBlocks] : sourceMarkup,
    EditorView.editorAttributes.of({ class: isLive ? 'is-live' : 'is-source' }),
    EditorView.contentAttributes.of({
      'aria-label': 'Note text',
      spellcheck: String(spellcheck),
      autocorrect: 'on',
      autocapitalize: 'sentences',
    }),
  ];
}
