import { createCopy } from '../files/create';
import { attempt, toast } from '../ui/toasts';
import { displayName } from '../workspace/place';
import { activePath, openFile } from '../workspace/tabs';
import { documentFor, openDocuments, saveAll } from './documents';
import { abandonedDrafts, dropDraft } from './drafts';
import { isUnsaved } from './note-document';

async function recoverDrafts(): Promise<void> {
  for (const [key, draft] of await abandonedDrafts()) {
    const document = documentFor(draft.path);
    if (isUnsaved(document.state)) {
      // Two closed tabs each left a draft of this note, and neither may replace the other.
      const copy = await createCopy(draft.path, draft.text);
      dropDraft(key);
      toast(`A second unsaved draft was kept as “${displayName(copy)}”.`);
      continue;
    }
    await document.resume(key, draft);
    await document.save();
    if (isUnsaved(document.state) && draft.path !== activePath()) {
      toast(`“${displayName(draft.path)}” has changes that are not saved yet.`, {
        action: { label: 'Open', run: () => openFile(draft.path, { newTab: true }) },
        stays: true,
      });
    }
  }
}

/** Picks up what earlier pages left unsaved, and leaves this page's text for later ones. */
export function keepDocumentsSafe(): () => void {
  const listening = new AbortController();
  const keepAll = (): boolean =>
    openDocuments()
      .map((each) => each.keepDraft())
      .every(Boolean);

  function beforeUnload(event: BeforeUnloadEvent): void {
    if (!keepAll()) event.preventDefault();
  }
  function whenHidden(): void {
    if (document.visibilityState !== 'hidden') return;
    keepAll();
    void saveAll();
  }

  addEventListener('beforeunload', beforeUnload, listening);
  addEventListener('pagehide', keepAll, listening);
  document.addEventListener('visibilitychange', whenHidden, listening);
  void attempt(recoverDrafts);
  return () => listening.abort();
}
