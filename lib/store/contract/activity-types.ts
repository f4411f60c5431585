import type { CallDetail, CallOutcome, Undone } from '../../shapes/activity';
import type { Actor, Keyed, Slice } from './common-types';

export interface StoredRun {
  id: string;
  actor: Actor;
  started: number;
  ended: number;
  callCount: number;
  errorCount: number;
  undoes?: Undone;
}

export interface CallEntry {
  at: number;
  tool: string;
  path?: string;
  /** A call that may change the vault is never pruned, since history refers to it. */
  mayChange: boolean;
  outcome: CallOutcome;
  error?: string;
  detail: CallDetail;
}

export interface CallKey {
  run: string;
  call: number;
}

export interface StoredCall extends Omit<CallEntry, 'mayChange'> {
  id: number;
  repeats: number;
  retryOf?: number;
}

export interface RunFilter {
  /** An actor's id or name. */
  actor?: string;
  /** Matches runs that named or read the note at `path`, and the runs listed in `runs`. */
  note?: { path: string; runs: string[] };
  outcome?: CallOutcome;
}

type Page = Omit<Slice, 'scope'>;

export interface VaultActivity {
  /** Adds a call to the actor's current run, or to a new one. An undo always starts a new run. */
  add(actor: Actor, call: CallEntry, undoes?: Undone): Promise<CallKey>;
  /** Like `add`, but buffered, so that the caller does not wait for the write. */
  note(actor: Actor, call: CallEntry): void;
  /** Sets the result of a call that was added as unfinished. Buffered, like `note`. */
  finish(key: CallKey, call: CallEntry): Promise<void>;

  /** Newest first. */
  runs(filter: RunFilter, page: Page): Promise<Keyed<StoredRun>[]>;
  run(id: string): Promise<StoredRun | undefined>;
  actors(): Promise<{ id: string; name: string }[]>;
  /** Oldest first. */
  calls(run: string, page: Page): Promise<Keyed<StoredCall>[]>;
}
