import { userKey } from '../api/session';
import { randomId, readStored, store, storedKeys } from '../api/storage';
import { applyEdits, spanningEdit, type Edit } from './edits';

export interface Revision {
  text: string;
  version: number;
}

/** Text that the server does not have yet. */
export interface Draft {
  path: string;
  base: Revision;
  text: string;
  /** The last text sent without an answer: the server may or may not have taken it. */
  sent?: string;
}

/** Local storage is small, so the texts are kept as edits of the base. */
interface StoredDraft {
  writer: string;
  path: string;
  base: Revision;
  text: Edit;
  sent?: Edit;
}

const WRITER_KEY = 'tephra:writer';
let writer: string | undefined;

/** Names this browser tab across reloads. While the tab lives it holds a lock of that name. */
function thisWriter(): string {
  if (writer) return writer;
  writer = randomId();
  try {
    writer = sessionStorage.getItem(WRITER_KEY) ?? writer;
    sessionStorage.setItem(WRITER_KEY, writer);
  } catch {
    // Without session storage, a reloaded tab finds its drafts as those of a closed one.
  }
  if ('locks' in navigator)
    void navigator.locks.request(writer, { mode: 'shared' }, () => new Promise(() => {}));
  return writer;
}

export function newDraftKey(): string {
  return userKey(`draft:${randomId()}`);
}

/** Returns whether the browser kept it. */
export function keepDraft(key: string, { path, base, text, sent }: Draft): boolean {
  const stored: StoredDraft = {
    writer: thisWriter(),
    path,
    base,
    text: spanningEdit(base.text, text),
    sent: sent === undefined ? undefined : spanningEdit(base.text, sent),
  };
  return store(key, stored);
}

export function dropDraft(key: string): void {
  store(key, undefined);
}

/** The drafts, by key, that no other open browser tab is working on. */
export async function abandonedDrafts(): Promise<Map<string, Draft>> {
  const keys = storedKeys(userKey('draft:'));
  const held = keys.length > 0 && 'locks' in navigator ? (await navigator.locks.query()).held : [];
  const drafts = new Map<string, Draft>();
  for (const key of keys) {
    const stored = readStored<StoredDraft>(key);
    if (!stored) continue;
    if (stored.writer !== thisWriter() && held?.some((lock) => lock.name === stored.writer)) continue;
    const { path, base, text, sent } = stored;
    drafts.set(key, {
      path,
      base,
      text: applyEdits(base.text, [text]),
      sent: sent && applyEdits(base.text, [sent]),
    });
  }
  return drafts;
}
