import { create } from 'zustand';
import { userKey } from '../api/session';
import { readStored, store } from '../api/storage';

export type EditMode = 'live' | 'source' | 'split';
export type Side = 'left' | 'right';

/** What this user chose in this browser. */
export interface Preferences {
  /** The editing mode used last. */
  editMode: EditMode;
  /** The mode of a tab's first note. Without one, it is that of the tab before. */
  defaultMode: 'read' | EditMode | '';
  vimKeys: boolean;
  /** By command id, for the commands whose hotkeys were changed. */
  hotkeys: Record<string, string[]>;
  remoteImages: boolean;
  readableWidth: boolean;
  spellcheck: boolean;
  graphDepth: number;
  showsMentions: boolean;
  leftPane: 'files' | 'search' | 'tags';
  rightPane: 'backlinks' | 'outline' | 'properties' | 'graph';
  shown: Record<Side, boolean>;
  widths: Record<Side, number>;
  openFolders: string[];
  recentFiles: string[];
}

export const DEFAULT_WIDTHS = { left: 280, right: 300 };

export const usePreferences = create<Preferences>(() => ({
  editMode: 'live',
  defaultMode: '',
  vimKeys: false,
  hotkeys: {},
  remoteImages: false,
  readableWidth: true,
  spellcheck: true,
  graphDepth: 1,
  showsMentions: false,
  leftPane: 'files',
  rightPane: 'backlinks',
  shown: { left: true, right: true },
  widths: DEFAULT_WIDTHS,
  openFolders: [],
  recentFiles: [],
}));

/** Stores only what changed, so that it does not undo a choice made in another browser tab. */
export function prefer(change: Partial<Preferences>): void {
  usePreferences.setState(change);
  store(userKey('preferences'), { ...readStored<Preferences>(userKey('preferences')), ...change });
}

export function loadPreferences(): void {
  usePreferences.setState(readStored<Partial<Preferences>>(userKey('preferences')) ?? {});
}
