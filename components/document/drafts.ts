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
  /** The text of the last save that got no response. The server may or may not have stored it. */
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

/** An id for this browser tab that survives reloads. The tab holds a Web Lock of that name while it is open. */
function thisWriter(): string {
  if (writer) return writer;
  writer = randomId();
  try {
    writer = sessionStorage.getItem(WRITER_KEY) ?? writer;
    sessionStorage.setItem(WRITER_KEY, writer);
  } catch {
    // Without session storage, a reloaded tab gets a new id and recovers its drafts as abandoned ones.
  }
  if ('locks' in navigator)
    void navigator.locks.request(writer, { mode: 'shared' }, () => new Promise(() => {}));
  return writer;
}

export function newDraftKey(): string {
  return userKey(`draft:${randomId()}`);
}

/** Stores a draft in local storage, and returns whether that succeeded. */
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
