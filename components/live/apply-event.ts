import type { VaultEvent } from '@/lib/shapes/vault';
import { queryClient, refetch } from '../api/queries';
import { documentsAt, followMove, openDocuments } from '../document/documents';
import { isUnsaved } from '../document/note-document';
import { activePath } from '../workspace/tabs';
import { throttled } from './throttle';

const PROMPT_MS = 80;
const LEISURELY_MS = 2000;

function refetching(keys: string[], delay: number): () => void {
  return throttled(() => Promise.all(keys.map((key) => refetch(key))), delay);
}

const refreshTree = refetching(['tree', 'health'], PROMPT_MS);
const refreshLists = refetching(['backlinks', 'tags', 'search', 'history', 'trash', 'prompts'], PROMPT_MS);
const refreshReview = refetching(['inbox', 'proposals'], PROMPT_MS);
/**
 * Refetched less often, since these are large and an edit seldom changes them. The tree holds titles and
 * aliases.
 */
const refreshLarge = refetching(['tree', 'graph', 'mentions'], LEISURELY_MS);

/** Refetches everything on screen. A note in a background tab is reread when its tab becomes active. */
export function refreshEverything(): void {
  void refetch();
  for (const document of openDocuments()) {
    if (document.state.path === activePath() || isUnsaved(document.state)) void document.refresh();
  }
}

export function applyEvent(event: VaultEvent): void {
  if (event.type === 'refresh') return refreshEverything();
  if (event.type === 'review') return refreshReview();
  const { action, path, old_path } = event;

  // Reread even after a deletion. If the note were only marked deleted, a late response could unmark it.
  if (action === 'move' && old_path) followMove(old_path, path);
  else documentsAt(path).forEach((document) => void document.refresh());

  for (const kind of ['note', 'outline', 'file']) {
    if (action === 'delete') queryClient.removeQueries({ queryKey: [kind, path], type: 'inactive' });
    else void refetch(kind, path);
  }
  if (action !== 'update') refreshTree();
  refreshLists();
  refreshLarge();
}
