import { create } from 'zustand';
import { isNotePath } from '@/lib/markdown/paths';
import { isAtOrInside, pathAfterMove, pathOf } from '../workspace/place';
import { prefer, usePreferences } from '../workspace/preferences';
import { activeTab, moveTabsWith, useTabs } from '../workspace/tabs';
import { isStuck, isUnsaved, NoteDocument } from './note-document';

/** Above this many documents, those that are saved and in no tab are evicted, oldest first. */
const KEPT_DOCUMENTS = 30;
const readingAhead = new Set<NoteDocument>();
const documents = new Map<string, NoteDocument>();

/** The notes, open in a tab or not, that cannot be saved until the user acts. See `isStuck`. */
export const useStuckPaths = create<string[]>(() => []);

function listStuck(): void {
  const paths = openDocuments().flatMap(({ state }) => (isStuck(state) ? [state.path] : []));
  if (paths.join('\n') !== useStuckPaths.getState().join('\n')) useStuckPaths.setState(paths, true);
}

export function openDocuments(): NoteDocument[] {
  return [...documents.values()];
}

export function documentsAt(path: string): NoteDocument[] {
  return openDocuments().filter(({ state }) => isAtOrInside(state.path, path));
}

function letGoOfIdle(): void {
  const inTabs = new Set(useTabs.getState().tabs.map((tab) => pathOf(tab.place)));
  for (const [path, { state }] of documents) {
    if (documents.size < KEPT_DOCUMENTS) return;
    if (!inTabs.has(path) && !isUnsaved(state)) documents.delete(path);
  }
}

/** Returns a note's shared document, creating it if needed. It loads on its first `refresh`. */
export function documentFor(path: string): NoteDocument {
  let document = documents.get(path);
  if (!document) {
    letGoOfIdle();
    document = new NoteDocument(path, followMove);
    document.store.subscribe(listStuck);
    documents.set(path, document);
  }
  return document;
}

/** Fetches a note as soon as its tab becomes active, so that the request overlaps with rendering. */
export function readActiveNote(): () => void {
  let shown: NoteDocument | undefined;
  function read(): void {
    const { place } = activeTab();
    const document = place.kind === 'note' ? documentFor(place.path) : undefined;
    if (document && document !== shown && !readingAhead.has(document)) void document.refresh();
    shown = document;
  }
  read();
  return useTabs.subscribe(read);
}

/** Prefetches a note when its row is pressed, which is about 80 ms before the click event. */
export function readAhead(path: string): void {
  if (!isNotePath(path) || documents.has(path)) return;
  const document = documentFor(path);
  readingAhead.add(document);
  void document.refresh().then(() => readingAhead.delete(document));
}

export async function saveAll(): Promise<void> {
  await Promise.all(openDocuments().map((document) => document.save()));
}

/** Pauses saving during a move. Text typed meanwhile is saved afterwards, with the new path and version. */
export async function whileMoving<Result>(path: string, move: () => Promise<Result>): Promise<Result> {
  let resume = (): void => {};
  const moved = new Promise<void>((resolve) => (resume = resolve));
  await Promise.all(documentsAt(path).map((document) => document.pauseUntil(moved)));
  return move().finally(resume);
}

/** Updates the browser's references to a file or folder after it moves. Safe to call twice. */
export function followMove(from: string, to: string): void {
  for (const document of documentsAt(from)) {
    const path = pathAfterMove(document.state.path, from, to);
    documents.delete(document.state.path);
    documents.set(path, document);
    document.store.setState({ path, error: undefined });
    document.keepDraft();
    void document.refresh();
  }
  const { openFolders, recentFiles } = usePreferences.getState();
  const follow = (paths: string[]): string[] => [
    ...new Set(paths.map((path) => pathAfterMove(path, from, to))),
  ];
  prefer({ openFolders: follow(openFolders), recentFiles: follow(recentFiles) });
  moveTabsWith(from, to);
}
