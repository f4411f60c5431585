import { create } from 'zustand';
import { isNotePath } from '@/lib/markdown/paths';
import { isAtOrInside, pathAfterMove, pathOf } from '../workspace/place';
import { prefer, usePreferences } from '../workspace/preferences';
import { activeTab, moveTabsWith, useTabs } from '../workspace/tabs';
import { isStuck, isUnsaved, NoteDocument } from './note-document';

/** Beyond these, notes that are saved and in no tab are let go, oldest first. */
const KEPT_DOCUMENTS = 30;
const readingAhead = new Set<NoteDocument>();
const documents = new Map<string, NoteDocument>();

/** The paths of the notes whose text waits for the person, whether or not a tab shows them. */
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

/** The one document of a note. It loads when it is first refreshed. */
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

/** Reads each note as it comes to the front, so that the request is on its way while the view is drawn. */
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

/** For a press on a note's row, which comes some 80 ms before its click. */
export function readAhead(path: string): void {
  if (!isNotePath(path) || documents.has(path)) return;
  const document = documentFor(path);
  readingAhead.add(document);
  void document.refresh().then(() => readingAhead.delete(document));
}

export async function saveAll(): Promise<void> {
  await Promise.all(openDocuments().map((document) => document.save()));
}

/** What is typed while a note moves is saved afterwards, under its new path and version. */
export async function whileMoving<Result>(path: string, move: () => Promise<Result>): Promise<Result> {
  let resume = (): void => {};
  const moved = new Promise<void>((resolve) => (resume = resolve));
  await Promise.all(documentsAt(path).map((document) => document.pauseUntil(moved)));
  return move().finally(resume);
}

/** Takes everything that names a file or folder along to its new path. Safe to repeat. */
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
