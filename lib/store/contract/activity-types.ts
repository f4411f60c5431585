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
  /** Such a call is kept as long as its run, since changes refer to it. */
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
  /** Runs that named or read this note, and those in `runs`. */
  note?: { path: string; runs: string[] };
  outcome?: CallOutcome;
}

type Page = Omit<Slice, 'scope'>;

export interface VaultActivity {
  /** Adds a call to the actor's current run, or to a new one. An undo always has a run of its own. */
  add(actor: Actor, call: CallEntry, undoes?: Undone): Promise<CallKey>;
  /** As `add`, but a moment later and together with others, so that the caller does not wait. */
  note(actor: Actor, call: CallEntry): void;
  /** Replaces a call that was added as unfinished. As with `note`, the caller does not wait for the disk. */
  finish(key: CallKey, call: CallEntry): Promise<void>;

  /** Newest first. */
  runs(filter: RunFilter, page: Page): Promise<Keyed<StoredRun>[]>;
  run(id: string): Promise<StoredRun | undefined>;
  actors(): Promise<{ id: string; name: string }[]>;
  /** Oldest first. */
  calls(run: string, page: Page): Promise<Keyed<StoredCall>[]>;
}
