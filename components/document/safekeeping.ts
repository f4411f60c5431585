import { createCopy } from '../files/create';
import { commitFields } from '../properties/open-fields';
import { useFieldRequest } from '../properties/requests';
import { attempt, toast } from '../ui/toasts';
import { displayName } from '../workspace/place';
import { useTabs } from '../workspace/tabs';
import { documentFor, openDocuments, saveAll } from './documents';
import { abandonedDrafts, dropDraft, type Draft } from './drafts';

async function recoverDraft(key: string, draft: Draft): Promise<void> {
  const document = documentFor(draft.path);
  if (await document.resume(key, draft)) return document.save();
  // Two tabs each have a draft of this note, and neither may replace the other.
  const copy = await createCopy(draft.path, draft.text);
  dropDraft(key);
  toast(`A second unsaved draft was kept as “${displayName(copy)}”.`, { stays: true });
}

async function recoverDrafts(): Promise<void> {
  for (const [key, draft] of await abandonedDrafts()) await attempt(() => recoverDraft(key, draft));
}

/** Recovers unsaved drafts from earlier page loads, and stores this page's unsaved text as drafts when it closes. */
export function keepDocumentsSafe(): () => void {
  const listening = new AbortController();
  // Before the views change, so that the text still goes into the editor's undo history.
  const unsubscribe = useTabs.subscribe(() => {
    commitFields();
    useFieldRequest.setState({ request: undefined });
  });

  function keepAll(): boolean {
    commitFields();
    return openDocuments()
      .map((each) => each.keepDraft())
      .every(Boolean);
  }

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
  return () => {
    unsubscribe();
    listening.abort();
  };
}
