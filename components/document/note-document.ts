import { createStore } from 'zustand';
import type { Change, NoteWithContent } from '@/lib/shapes/notes';
import { failedWith, isPassing, request, routeTo } from '../api/request';
import { dropDraft, keepDraft, newDraftKey, type Draft, type Revision } from './drafts';
import { withLineFeeds } from './edits';
import { merge, type Winner } from './merge';

const SAVE_AFTER_PAUSE_MS = 600;
const SAVE_AT_LEAST_EVERY_MS = 5000;
const DRAFT_EVERY_MS = 250;
const RETRY_MS = 4000;
/** The request timeout. A connection can drop silently, and one hung request would block every later save. */
const PATIENCE_MS = 20_000;
const SLOWEST_CHARACTERS_PER_MS = 10;
const MOST_INCOMING = 20;

/** One or more versions by others, as they were taken into the text. */
export interface Incoming {
  before: Revision;
  after: Revision;
}

export interface DocumentState {
  path: string;
  /** The whole file's text in this browser, with LF line ends. */
  text: string;
  /** The server's version that `text` is based on. Undefined until the note has loaded. */
  base?: Revision;
  /** The note as the server last returned it, with its title, properties and warnings. */
  note?: NoteWithContent;
  /** A newer version whose changes overlap the local ones. Nothing is saved until the user resolves it. */
  conflict?: Revision;
  /** The latest changes by others that have not been dismissed, oldest first. */
  incoming: readonly Incoming[];
  /** Why the last read or save failed. */
  error?: unknown;
  /** False when the draft could not be written to local storage. */
  isDraftKept: boolean;
}

export function isUnsaved({ base, text }: DocumentState): boolean {
  return base !== undefined && text !== base.text;
}

export function isMissing({ error }: DocumentState): boolean {
  return failedWith(error, 'not_found');
}

/** Whether the note has unsaved text that cannot be saved until the user acts. */
export function isStuck(state: DocumentState): boolean {
  const { conflict, error } = state;
  const isRefused = error !== undefined && !isPassing(error) && !failedWith(error, 'unauthorized');
  return isUnsaved(state) && (conflict !== undefined || isRefused);
}

/**
 * One open note. It outlives the views that show it, so text typed just before switching notes is still saved,
 * and to the right note. Reads and saves share one queue, so their responses are handled in order.
 */
export class NoteDocument {
  readonly store;
  /** Also the key of its draft. */
  readonly id = newDraftKey();
  private queue = Promise.resolve();
  private hasBegun = false;
  private waitingRead?: Promise<void>;
  private sent?: string;
  private unsavedSince?: number;
  private saveTimer?: ReturnType<typeof setTimeout>;
  private draftTimer?: ReturnType<typeof setTimeout>;

  constructor(
    path: string,
    private readonly onRespelled: (from: string, to: string) => void,
  ) {
    this.store = createStore<DocumentState>(() => ({ path, text: '', incoming: [], isDraftKept: true }));
  }

  get state(): DocumentState {
    return this.store.getState();
  }

  edit(text: string): void {
    if (text === this.state.text) return;
    this.store.setState({ text });
    this.draftTimer ??= setTimeout(() => this.keepDraft(), DRAFT_EVERY_MS);
    this.unsavedSince ??= Date.now();
    this.saveIn(Math.min(SAVE_AFTER_PAUSE_MS, this.unsavedSince + SAVE_AT_LEAST_EVERY_MS - Date.now()));
  }

  /** Adopts a draft from an earlier page load, unless that would replace text typed here. Returns whether it did. */
  async resume(key: string, { base, text, sent }: Draft): Promise<boolean> {
    let isResumed = false;
    await this.enqueue(async () => {
      if (isUnsaved(this.state)) return;
      isResumed = true;
      this.sent = sent;
      this.store.setState({ base, text });
      // Store it under a new key. Two tabs may adopt one draft, and with a shared key one could delete the
      // other's.
      dropDraft(key);
      this.keepDraft();
      await this.read();
    });
    return isResumed;
  }

  refresh(): Promise<void> {
    if (!this.hasBegun) {
      // Send the request now. From the queue it would start only after the clicked view has rendered.
      const reading = this.read();
      return this.enqueue(() => reading);
    }
    return (this.waitingRead ??= this.enqueue(() => {
      this.waitingRead = undefined;
      return this.read();
    }));
  }

  save(): Promise<void> {
    clearTimeout(this.saveTimer);
    this.unsavedSince = undefined;
    return this.enqueue(async () => {
      const { base, conflict } = this.state;
      if (base && isUnsaved(this.state) && !conflict && !isMissing(this.state))
        await this.write(base.version);
    });
  }

  /** Pauses requests until `moved` settles, then rereads the note. Resolves once no request is in flight. */
  pauseUntil(moved: Promise<unknown>): Promise<void> {
    const idle = this.queue;
    void this.enqueue(() => moved.then(() => this.read()));
    return idle;
  }

  /** Saves the local text as a new note, after the old one was deleted. */
  recreate(): Promise<void> {
    return this.enqueue(() => this.write(0));
  }

  /**
   * Resolves a conflict: `winner`'s text is used where the sides overlap, and all other changes of both are
   * kept.
   */
  settle(winner: Winner): void {
    const { base, text, conflict } = this.state;
    if (base && conflict) this.takeIn(conflict, merge(base.text, text, conflict.text)[winner]);
  }

  /** Discards unsaved changes. */
  revert(): void {
    const latest = this.state.conflict ?? this.state.base;
    if (latest) this.takeIn(latest, latest.text);
  }

  /** Returns whether everything typed would survive the page closing now. */
  keepDraft(): boolean {
    clearTimeout(this.draftTimer);
    this.draftTimer = undefined;
    const { path, base, text } = this.state;
    let isDraftKept = true;
    // Keep a draft while a save is unanswered, even if the text equals its base: that save may have succeeded.
    if (base && (isUnsaved(this.state) || this.sent !== undefined))
      isDraftKept = keepDraft(this.id, { path, base, text, sent: this.sent });
    else dropDraft(this.id);
    this.store.setState({ isDraftKept });
    return isDraftKept;
  }

  private saveIn(milliseconds: number): void {
    clearTimeout(this.saveTimer);
    this.saveTimer = setTimeout(() => void this.save(), milliseconds);
  }

  private enqueue(task: () => Promise<void>): Promise<void> {
    this.hasBegun = true;
    return (this.queue = this.queue.then(task).catch((error: unknown) => {
      this.store.setState({ error });
      if (isPassing(error) && isUnsaved(this.state)) this.saveIn(RETRY_MS);
    }));
  }

  private rebase(base: Revision, text: string): void {
    this.sent = undefined;
    this.store.setState({ base, text, conflict: undefined });
    this.keepDraft();
    if (text !== base.text) this.saveIn(SAVE_AFTER_PAUSE_MS);
  }

  private takeIn(after: Revision, text: string): void {
    const { base: before, incoming } = this.state;
    this.rebase(after, text);
    if (before && before.version < after.version)
      this.store.setState({ incoming: [...incoming, { before, after }].slice(-MOST_INCOMING) });
  }

  private async ask<Answer>(method: string, body?: unknown): Promise<Answer> {
    const { path, text } = this.state;
    const waiting = new AbortController();
    const timer = setTimeout(() => waiting.abort(), PATIENCE_MS + text.length / SLOWEST_CHARACTERS_PER_MS);
    try {
      return await request<Answer>(method, routeTo('notes', path), body, waiting.signal);
    } finally {
      clearTimeout(timer);
    }
  }

  private async read(): Promise<void> {
    const { path } = this.state;
    // If the note moves during this read, ignore the result or error. Another read follows the move.
    const note = await this.ask<NoteWithContent>('GET').catch((error: unknown) => {
      if (path === this.state.path) throw error;
    });
    if (!note || path !== this.state.path) return;
    this.receive({ text: withLineFeeds(note.content), version: note.version });
    this.store.setState({ note, error: undefined });
    if (note.path !== path) this.onRespelled(path, note.path);
  }

  private receive(theirs: Revision): void {
    const { base, text } = this.state;
    if (!base) return this.rebase(theirs, theirs.text);
    if (theirs.text === base.text || theirs.text === this.sent) return this.rebase(theirs, text);
    if (text === base.text) return this.takeIn(theirs, theirs.text);
    const merged = merge(base.text, text, theirs.text);
    if (merged.overlaps.length === 0) this.takeIn(theirs, merged.mine);
    else this.store.setState({ conflict: theirs });
  }

  private async write(ifVersion: number): Promise<void> {
    const { text } = this.state;
    // The last save got no response. Read the note to learn whether it succeeded before overwriting `sent`.
    if (this.sent !== undefined && this.sent !== text && ifVersion > 0) return this.read();
    this.sent = text;
    this.keepDraft();
    try {
      const body = { content: text, if_version: ifVersion };
      const { version = ifVersion } = await this.ask<Change>('PUT', body);
      this.store.setState({ error: undefined });
      this.rebase({ text, version }, this.state.text);
    } catch (error) {
      if (!isPassing(error)) this.sent = undefined;
      if (!failedWith(error, 'version_conflict', 'already_exists', 'not_found')) throw error;
      await this.read();
    }
  }
}
