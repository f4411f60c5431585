import { acceptCompletion } from '@codemirror/autocomplete';
import { defaultKeymap } from '@codemirror/commands';
import { openSearchPanel, search, searchKeymap } from '@codemirror/search';
import { Prec, type Extension } from '@codemirror/state';
import { dropCursor, EditorView, keymap, placeholder, tooltips, type KeyBinding } from '@codemirror/view';
import { runHotkey } from '../commands/hotkeys';
import type { NoteDocument } from '../document/note-document';
import { attachments } from './paste/attachments';
import { completions } from './completion/completions';
import { agentMarks } from './agent-marks';
import { clickBelow } from './click-below';
import { contextMenu } from './controls/context-menu';
import { documentSync } from './document-sync';
import { useSelectedText } from './editor-handle';
import { folding } from './folding';
import { lineDirection } from './line-direction';
import { linkClicks } from './links';
import { ownLine } from './own-line';
import { addressPaste, plainTextPaste } from './paste/plain-text';
import { richText } from './paste/rich-text';
import { isFocused } from './preview/cursor';
import { footnotes } from './preview/footnotes';
import { liveMarkup, sourceMarkup } from './preview/markup';
import { renderedBlocks } from './preview/rendered-blocks';
import { propertyBridge } from './property-bridge';
import { severalCursors } from './several-cursors';
import { cellPaste } from './tables/paste-cells';
import { tableView } from './tables/table-view';
import { typing, typingOptions, type TypingOptions } from './typing';

/** These are the default hotkeys of commands, or are for program code. Mod+G opens the graph, as in Obsidian. */
const NOT_BOUND = /^(?:Mod-(?:[gdi/[\]]|Alt-(?:\\|Arrow\w+))|Alt-(?:[lA]|Arrow(?:Up|Down))|Shift-Mod-[k\\])$/;

const STANDARD_KEYS: KeyBinding[] = [
  { key: 'Ctrl-h', mac: 'Mod-Alt-f', run: openSearchPanel },
  ...[...searchKeymap, ...defaultKeymap].filter(({ key = '' }) => !NOT_BOUND.test(key)),
];

const shareSelectedText = EditorView.updateListener.of(({ state, selectionSet, docChanged }) => {
  if (selectionSet || docChanged)
    useSelectedText.setState(
      state.selection.ranges
        .map(({ from, to }) => state.sliceDoc(from, to))
        .join(' ')
        .trim(),
      true,
    );
});

export function baseExtensions(document: NoteDocument): Extension {
  return [
    documentSync(document),
    propertyBridge(document),
    agentMarks(document),
    isFocused,
    Prec.highest(EditorView.domEventHandlers({ keydown: runHotkey })),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
    typing(),
    keymap.of(STANDARD_KEYS),
    ownLine,
    lineDirection,
    search({ top: true }),
    completions,
    tooltips({ position: 'fixed' }),
    cellPaste,
    addressPaste,
    attachments,
    richText(),
    plainTextPaste,
    clickBelow,
    linkClicks,
    contextMenu,
    severalCursors,
    folding,
    shareSelectedText,
    dropCursor(),
    placeholder('Start writing. Type [[ to link a note, or / for commands.'),
    EditorView.lineWrapping,
    // The lower margin keeps the cursor above a phone's toolbar, and those at the sides clear of a wide table's edge.
    EditorView.scrollMargins.of(() => ({ top: 48, bottom: 72, left: 16, right: 16 })),
  ];
}

/** The extensions that can be reconfigured while the editor is open. */
export function modeExtensions(options: TypingOptions & { spellcheck: boolean }): Extension {
  const { isLive, spellcheck } = options;
  return [
    typingOptions(options),
    isLive ? [liveMarkup, tableView, renderedBlocks, footnotes] : sourceMarkup,
    EditorView.editorAttributes.of({ class: isLive ? 'is-live' : 'is-source' }),
    EditorView.contentAttributes.of({
      'aria-label': 'Note text',
      spellcheck: String(spellcheck),
      autocorrect: 'on',
      autocapitalize: 'sentences',
    }),
  ];
}
