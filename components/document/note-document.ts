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

export interface DocumentState {
  path: string;
  /** The whole file as it stands here, with LF line ends. */
  text: string;
  /** The server's version that `text` grew from. Undefined until the note has loaded. */
  base?: Revision;
  /** The server's latest reading of the note: its title, properties and warnings. */
  note?: NoteWithContent;
  /** A newer version whose changes overlap those made here. Nothing is saved until it is settled. */
  conflict?: Revision;
  /** Why the last read or save failed. */
  error?: unknown;
  /** False when the browser's storage refused the draft. */
  isDraftKept: boolean;
}

export function isUnsaved({ base, text }: DocumentState): boolean {
  return base !== undefined && text !== base.text;
}

export function isMissing({ error }: DocumentState): boolean {
  return failedWith(error, 'not_found');
}

/**
 * One open note. It outlives the views that show it, so text typed just before a switch is still saved,
 * and to the right note. Reads and saves go through one queue, so their answers cannot cross.
 */
export class NoteDocument {
  readonly store;
  private draftKey = newDraftKey();
  readonly id = this.draftKey;
  private queue = Promise.resolve();
  private waitingRead?: Promise<void>;
  private sent?: string;
  private unsavedSince?: number;
  private saveTimer?: ReturnType<typeof setTimeout>;
  private draftTimer?: ReturnType<typeof setTimeout>;

  constructor(
    path: string,
    private readonly onRespelled: (from: string, to: string) => void,
  ) {
    this.store = createStore<DocumentState>(() => ({ path, text: '', isDraftKept: true }));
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

  /** Takes over a draft from an earlier page, under its key. */
  resume(key: string, { base, text, sent }: Draft): Promise<void> {
    return this.enqueue(() => {
      this.draftKey = key;
      this.sent = sent;
      this.store.setState({ base, text });
      this.keepDraft();
      return this.read();
    });
  }

  refresh(): Promise<void> {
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

  /** Writes the text here as a new note, after the old one was deleted. */
  recreate(): Promise<void> {
    return this.enqueue(() => this.write(0));
  }

  /** Where the two sides overlap the winner's text stays; all other changes of both are kept. */
  settle(winner: Winner): void {
    const { base, text, conflict } = this.state;
    if (base && conflict) this.rebase(conflict, merge(base.text, text, conflict.text)[winner]);
  }

  /** Gives up what is unsaved. */
  revert(): void {
    const latest = this.state.conflict ?? this.state.base;
    if (latest) this.rebase(latest, latest.text);
  }

  /** Returns whether everything typed would survive the page closing now. */
  keepDraft(): boolean {
    clearTimeout(this.draftTimer);
    this.draftTimer = undefined;
    const { path, base, text } = this.state;
    let isDraftKept = true;
    if (base && isUnsaved(this.state))
      isDraftKept = keepDraft(this.draftKey, { path, base, text, sent: this.sent });
    else dropDraft(this.draftKey);
    this.store.setState({ isDraftKept });
    return isDraftKept;
  }

  private saveIn(milliseconds: number): void {
    clearTimeout(this.saveTimer);
    this.saveTimer = setTimeout(() => void this.save(), milliseconds);
  }

  private enqueue(task: () => Promise<void>): Promise<void> {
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

  private async read(): Promise<void> {
    const { path } = this.state;
    const note = await request<NoteWithContent>('GET', routeTo('notes', path));
    if (path !== this.state.path) return;
    this.receive({ text: withLineFeeds(note.content), version: note.version });
    this.store.setState({ note, error: undefined });
    if (note.path !== path) this.onRespelled(path, note.path);
  }

  private receive(theirs: Revision): void {
    const { base, text } = this.state;
    if (!base) return this.rebase(theirs, theirs.text);
    if (theirs.text === base.text || theirs.text === this.sent) return this.rebase(theirs, text);
    if (text === base.text) return this.rebase(theirs, theirs.text);
    const merged = merge(base.text, text, theirs.text);
    if (merged.overlaps.length === 0) this.rebase(theirs, merged.mine);
    else this.store.setState({ conflict: theirs });
  }

  private async write(ifVersion: number): Promise<void> {
    const { path, text } = this.state;
    // After a save with no answer, find out whether it landed before `sent` is replaced.
    if (this.sent !== undefined && this.sent !== text && ifVersion > 0) return this.read();
    this.sent = text;
    this.keepDraft();
    try {
      const body = { content: text, if_version: ifVersion };
      const { version = ifVersion } = await request<Change>('PUT', routeTo('notes', path), body);
      this.store.setState({ error: undefined });
      this.rebase({ text, version }, this.state.text);
    } catch (error) {
      if (!isPassing(error)) this.sent = undefined;
      if (!failedWith(error, 'version_conflict', 'already_exists', 'not_found')) throw error;
      await this.read();
    }
  }
}
