import { saveAll } from '../document/documents';
import { editorHandle } from '../editor/editor-handle';
import { newFolder, newNote } from '../files/create';
import { copyAddress, showHistory } from '../files/file-menu';
import { chooseFilesToImport } from '../files/import';
import { deleteFile } from '../files/remove';
import { exportVault, rebuildIndex } from '../settings/upkeep';
import { openDailyNote } from '../templates/daily-note';
import { showOverlay } from '../workspace/overlays';
import {
  revealInTree,
  searchFor,
  showLeft,
  showRight,
  startRenaming,
  toggleSide,
  usePanes,
} from '../workspace/panes';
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

export interface Command {
  label: string;
  keys?: string;
  /** Whether the command applies to what is on screen. By default it always does. */
  when?: () => boolean;
  run: () => unknown;
}

const onNote = (): boolean => activeTab().place.kind === 'note';

function forFile(run: (path: string) => unknown): Pick<Command, 'when' | 'run'> {
  return { when: () => activePath() !== undefined, run: () => run(activePath() ?? '') };
}

function addProperty(): void {
  usePanes.setState({ addingProperty: true });
  showRight('properties');
}

export const COMMANDS: Command[] = [
  { label: 'Find or create a note', keys: 'Mod+O', run: () => showOverlay({ kind: 'switcher' }) },
  { label: 'Search all notes', keys: 'Mod+Shift+F', run: () => searchFor() },
  { label: 'New note', keys: 'Alt+N', run: () => newNote() },
  { label: 'Open today’s daily note', keys: 'Alt+J', run: () => openDailyNote() },
  { label: 'Switch between reading and editing', keys: 'Mod+E', when: onNote, run: toggleEditing },
  { label: 'Edit with live preview', when: onNote, run: () => setMode('live') },
  { label: 'Edit the source', when: onNote, run: () => setMode('source') },
  { label: 'Edit side by side', when: onNote, run: () => setMode('split') },
  {
    label: 'Insert a template',
    keys: 'Alt+I',
    when: () => editorHandle.current !== undefined,
    run: () => showOverlay({ kind: 'templates' }),
  },
  { label: 'Add a property', keys: 'Mod+;', when: onNote, run: addProperty },
  { label: 'Save now', keys: 'Mod+S', run: saveAll },
  {
    label: 'Rename this file',
    keys: 'F2',
    ...forFile((path) => startRenaming(path, onNote() ? 'note' : 'tree')),
  },
  { label: 'Move this file', ...forFile((path) => showOverlay({ kind: 'move', path })) },
  { label: 'Delete this file', ...forFile(deleteFile) },
  { label: 'Reveal this file in the tree', keys: 'Alt+R', ...forFile(revealInTree) },
  { label: 'Copy a link to this file', ...forFile(copyAddress) },
  { label: 'Show this file’s history', ...forFile(showHistory) },
  { label: 'Open agents’ activity', run: () => openView('activity') },
  { label: 'Open the inbox', run: () => openView('inbox') },
  { label: 'Open the trash', run: () => openView('trash') },
  { label: 'New folder', run: () => newFolder() },
  { label: 'Open the graph', keys: 'Mod+G', run: () => openView('graph') },
  { label: 'Open prompts', run: () => openView('prompts') },
  { label: 'New tab', keys: 'Alt+T', run: () => open(HOME, { newTab: true }) },
  { label: 'Close this tab', keys: 'Alt+W', run: () => closeTab(activeTab().id) },
  { label: 'Reopen the last closed tab', keys: 'Alt+Shift+T', run: reopenTab },
  { label: 'Next tab', keys: 'Alt+]', run: () => cycleTabs(1) },
  { label: 'Previous tab', keys: 'Alt+[', run: () => cycleTabs(-1) },
  { label: 'Show files', run: () => showLeft('files') },
  { label: 'Show tags', run: () => showLeft('tags') },
  { label: 'Show backlinks', run: () => showRight('backlinks') },
  { label: 'Show the outline', run: () => showRight('outline') },
  { label: 'Show properties', run: () => showRight('properties') },
  { label: 'Show the local graph', run: () => showRight('graph') },
  { label: 'Show or hide the left pane', run: () => toggleSide('left') },
  { label: 'Show or hide the right pane', run: () => toggleSide('right') },
  { label: 'Switch between light and dark', run: () => chooseTheme(isDark() ? 'light' : 'dark') },
  { label: 'Import files or a zip', run: () => chooseFilesToImport() },
  { label: 'Export the vault as a zip', run: exportVault },
  { label: 'Rebuild the index', run: rebuildIndex },
  { label: 'Open settings', keys: 'Mod+,', run: () => openView('settings') },
  { label: 'Show all commands', keys: 'Mod+P', run: () => showOverlay({ kind: 'commands' }) },
];

export function availableCommands(): Command[] {
  return COMMANDS.filter((command) => command.when?.() ?? true);
}
