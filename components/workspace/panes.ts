import { create } from 'zustand';
import { ancestorsOf } from '@/lib/markdown/paths';
import { prefer, usePreferences, type Preferences, type Side } from './preferences';

export const NARROW_SCREEN = '(max-width: 860px)';

/** The side panes' temporary state, which is lost on reload. */
interface Panes {
  /** The side pane that is open as a drawer on a narrow screen. */
  drawer?: Side;
  query: string;
  filter: string;
  /** A row for the tree to scroll to. */
  reveal?: { path: string; focus: boolean };
  /** The file or folder whose name is being typed, and where. */
  renaming?: { path: string; within: 'tree' | 'note' };
  focusSearch: boolean;
}

export const usePanes = create<Panes>(() => ({
  query: '',
  filter: '',
  focusSearch: false,
}));

export function setSideShown(side: Side, isShown: boolean): void {
  if (matchMedia(NARROW_SCREEN).matches) usePanes.setState({ drawer: isShown ? side : undefined });
  else prefer({ shown: { ...usePreferences.getState().shown, [side]: isShown } });
}

export function toggleSide(side: Side): void {
  const isShown = matchMedia(NARROW_SCREEN).matches
    ? usePanes.getState().drawer === side
    : usePreferences.getState().shown[side];
  setSideShown(side, !isShown);
}

export function showLeft(leftPane: Preferences['leftPane']): void {
  prefer({ leftPane });
  setSideShown('left', true);
}

export function showRight(rightPane: Preferences['rightPane']): void {
  prefer({ rightPane });
  setSideShown('right', true);
}

export function searchFor(query = usePanes.getState().query): void {
  usePanes.setState({ query, focusSearch: true });
  showLeft('search');
}

export function searchForTag(tag: string): void {
  searchFor(`tag:#${tag}`);
}

export function setFoldersOpen(folders: string[], isOpen: boolean): void {
  const { openFolders } = usePreferences.getState();
  if (folders.every((folder) => openFolders.includes(folder) === isOpen)) return;
  const others = openFolders.filter((folder) => !folders.includes(folder));
  prefer({ openFolders: isOpen ? [...others, ...folders] : others });
}

export function revealInTree(path: string): void {
  setFoldersOpen(ancestorsOf(path), true);
  usePanes.setState({ filter: '', reveal: { path, focus: true } });
  showLeft('files');
}

export function startRenaming(path: string, within: 'tree' | 'note'): void {
  if (within === 'tree') revealInTree(path);
  usePanes.setState({ renaming: { path, within } });
}

export function stopRenaming(): void {
  usePanes.setState({ renaming: undefined });
}
