import { saveAll } from '../document/documents';
import { editorHandle } from '../editor/editor-handle';
import { newFolder, newNote } from '../files/create';
import { copyAddress, showHistory } from '../files/file-menu';
import { chooseFilesToImport } from '../files/import';
import { deleteFile } from '../files/remove';
import { commitFields } from '../properties/open-fields';
import { addProperty } from '../properties/requests';
import { exportVault, rebuildIndex } from '../settings/upkeep';
import { openDailyNote } from '../templates/daily-note';
import { showOverlay } from '../workspace/overlays';
import { revealInTree, searchFor, showLeft, showRight, startRenaming, toggleSide } from '../workspace/panes';
import { HOME } from '../workspace/place';
import {
  activePath,
  activeTab,
  closeTab,
  cycleTabs,
  open,
  openView,
  reopenTab,
  setMode,
  toggleEditing,
} from '../workspace/tabs';
import { chooseTheme, isDark } from '../workspace/theme';
import { EDITOR_COMMANDS, idsOf, TABLE_COMMANDS, type EditorCommandId } from './editor-commands';

export interface Command {
  /** Chosen hotkeys are stored under it, so it must never change. */
  id: string;
  label: string;
  /** The default hotkey. */
  keys?: string;
  /** Its hotkey works only while the editor has the focus. */
  editsText?: boolean;
  /** Whether the command applies to what is on screen. By default it always does. */
  when?: () => boolean;
  run: () => unknown;
}

const onNote = (): boolean => activeTab().place.kind === 'note';
const isEditing = (): boolean => editorHandle.current !== undefined;

function forFile(run: (path: string) => unknown): Pick<Command, 'when' | 'run'> {
  return { when: () => activePath() !== undefined, run: () => run(activePath() ?? '') };
}

function forEditor(id: EditorCommandId): Command {
  return {
    id,
    ...EDITOR_COMMANDS[id],
    editsText: true,
    when: () => (id in TABLE_COMMANDS ? editorHandle.current?.isInTable() === true : isEditing()),
    run: () => editorHandle.current?.run(id),
  };
}

function saveNow(): Promise<void> {
  commitFields();
  return saveAll();
}

export const COMMANDS: Command[] = [
  {
    id: 'quick-switcher',
    label: 'Find or create a note',
    keys: 'Mod+O',
    run: () => showOverlay({ kind: 'switcher' }),
  },
  { id: 'search', label: 'Search all notes', keys: 'Mod+Shift+F', run: () => searchFor() },
  { id: 'new-note', label: 'New note', keys: 'Alt+N', run: () => newNote() },
  { id: 'daily-note', label: 'Open today’s daily note', keys: 'Alt+J', run: () => openDailyNote() },
  {
    id: 'toggle-editing',
    label: 'Switch between reading and editing',
    keys: 'Mod+E',
    when: onNote,
    run: toggleEditing,
  },
  { id: 'live-preview', label: 'Edit with live preview', when: onNote, run: () => setMode('live') },
  { id: 'source', label: 'Edit the source', when: onNote, run: () => setMode('source') },
  { id: 'side-by-side', label: 'Edit side by side', when: onNote, run: () => setMode('split') },
  {
    id: 'insert-template',
    label: 'Insert a template',
    keys: 'Alt+I',
    when: isEditing,
    run: () => showOverlay({ kind: 'templates' }),
  },
  { id: 'add-property', label: 'Add a property', keys: 'Mod+;', when: onNote, run: addProperty },
  { id: 'save', label: 'Save now', keys: 'Mod+S', run: saveNow },
  {
    id: 'rename-file',
    label: 'Rename this file',
    keys: 'F2',
    ...forFile((path) => startRenaming(path, onNote() ? 'note' : 'tree')),
  },
  { id: 'move-file', label: 'Move this file', ...forFile((path) => showOverlay({ kind: 'move', path })) },
  { id: 'delete-file', label: 'Delete this file', ...forFile(deleteFile) },
  { id: 'reveal-file', label: 'Reveal this file in the tree', keys: 'Alt+R', ...forFile(revealInTree) },
  { id: 'copy-link', label: 'Copy a link to this file', ...forFile(copyAddress) },
  { id: 'history', label: 'Show this file’s history', ...forFile(showHistory) },
  { id: 'activity', label: 'Open agents’ activity', run: () => openView('activity') },
  { id: 'inbox', label: 'Open the inbox', run: () => openView('inbox') },
  { id: 'trash', label: 'Open the trash', run: () => openView('trash') },
  { id: 'new-folder', label: 'New folder', run: () => newFolder() },
  { id: 'graph', label: 'Open the graph', keys: 'Mod+G', run: () => openView('graph') },
  { id: 'prompts', label: 'Open prompts', run: () => openView('prompts') },
  { id: 'new-tab', label: 'New tab', keys: 'Alt+T', run: () => open(HOME, { newTab: true }) },
  { id: 'close-tab', label: 'Close this tab', keys: 'Alt+W', run: () => closeTab(activeTab().id) },
  { id: 'reopen-tab', label: 'Reopen the last closed tab', keys: 'Alt+Shift+T', run: reopenTab },
  { id: 'next-tab', label: 'Next tab', keys: 'Alt+]', run: () => cycleTabs(1) },
  { id: 'previous-tab', label: 'Previous tab', keys: 'Alt+[', run: () => cycleTabs(-1) },
  { id: 'files', label: 'Show files', run: () => showLeft('files') },
  { id: 'tags', label: 'Show tags', run: () => showLeft('tags') },
  { id: 'backlinks', label: 'Show backlinks', run: () => showRight('backlinks') },
  { id: 'outline', label: 'Show the outline', run: () => showRight('outline') },
  { id: 'properties', label: 'Show properties', run: () => showRight('properties') },
  { id: 'local-graph', label: 'Show the local graph', run: () => showRight('graph') },
  { id: 'left-pane', label: 'Show or hide the left pane', run: () => toggleSide('left') },
  { id: 'right-pane', label: 'Show or hide the right pane', run: () => toggleSide('right') },
  {
    id: 'theme',
    label: 'Switch between light and dark',
    run: () => chooseTheme(isDark() ? 'light' : 'dark'),
  },
  { id: 'import', label: 'Import files or a zip', run: () => chooseFilesToImport() },
  { id: 'export', label: 'Export the vault as a zip', run: exportVault },
  { id: 'rebuild-index', label: 'Rebuild the index', run: rebuildIndex },
  { id: 'settings', label: 'Open settings', keys: 'Mod+,', run: () => openView('settings') },
  { id: 'palette', label: 'Show all commands', keys: 'Mod+P', run: () => showOverlay({ kind: 'commands' }) },
  ...idsOf(EDITOR_COMMANDS).map(forEditor),
];

export function availableCommands(): Command[] {
  return COMMANDS.filter((command) => command.when?.() ?? true);
}
