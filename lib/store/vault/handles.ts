import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Limits } from '../../config';
import { VaultFolder } from '../disk/vault-folder';
import { SearchIndex } from '../search/search-index';
import { Catalog } from '../sql/catalog';
import type { Database } from '../sql/database';
import { EventLog } from '../sql/event-log';
import { SqliteHistory } from '../sql/history';
import { NoteIndex } from '../sql/note-index';
import { SqliteProposals } from '../sql/proposals';
import { Status } from '../sql/status';
import { Journal, unfinishedSteps } from '../write/journal';
import { lockFileOf, WriteLock } from '../write/lock';
import { holdsLock } from '../write/lock-holder';
import { Presence } from './folder-presence';
import type { VaultLocation } from './location';
import { openVaultDatabase } from './rebuild-database';
import { VersionMarks } from './version-marks';

/** One thread's handles on one vault. */
export class VaultHandles {
  readonly limits: Limits;
  readonly db: Database;
  readonly marks: VersionMarks;
  readonly disk: VaultFolder;
  readonly catalog: Catalog;
  readonly history: SqliteHistory;
  readonly proposals: SqliteProposals;
  readonly search: SearchIndex;
  readonly notes: NoteIndex;
  readonly events: EventLog;
  readonly status: Status;
  readonly journal: Journal;
  readonly presence: Presence;
  private readonly lockFile: string;
  private readonly lock: WriteLock;

  constructor(readonly location: VaultLocation) {
    this.limits = location.limits;
    this.marks = new VersionMarks(location.stateDir);
    this.db = openVaultDatabase(location.stateDir);
    this.disk = new VaultFolder(location.folder, join(location.stateDir, 'tmp'));
    this.lockFile = lockFileOf(location.stateDir);
    this.lock = new WriteLock(this.lockFile);
    this.catalog = new Catalog(this.db, this.marks);
    this.history = new SqliteHistory(this.db, this.catalog);
    this.proposals = new SqliteProposals(this.db);
    this.search = new SearchIndex(this.db, location);
    this.notes = new NoteIndex(this.db);
    this.events = new EventLog(this.db);
    this.status = new Status(this.db);
    this.journal = new Journal(this.db, this.disk, this.history);
    this.presence = new Presence(location, this.db, this.marks);
    try {
      if (!location.inPlace && !existsSync(location.folder) && this.presence.isUnused)
        mkdirSync(location.folder, { recursive: true });
    } catch (error) {
      void this.close();
      throw error;
    }
  }

  /** Whether the running code holds the write lock. */
  get isLocked(): boolean {
    return holdsLock(this.lockFile);
  }

  /**
   * Runs `work` under the write lock, after rolling back any change a crash left. Throws if the folder is
   * unavailable.
   */
  locked<T>(work: () => Promise<T>): Promise<T> {
    return this.lockedWithoutFolder(async () => {
      const unfinished = unfinishedSteps(this.db);
      this.presence.assertPresent(unfinished);
      if (unfinished) {
        await this.journal.undo(unfinished);
        this.journal.end();
      }
      return work();
    });
  }

  /** Takes the write lock without checking the folder. For work on the database only. */
  lockedWithoutFolder<T>(work: () => Promise<T>): Promise<T> {
    return this.lock.hold(async () => {
      // Wait, without blocking the thread, for any writer that bypasses this lock, such as the sqlite3 shell.
      await this.db.transactionWhenFree(() => undefined);
      return work();
    });
  }

  /** Throws while the folder is unavailable. */
  async assertAvailable(): Promise<void> {
    if (this.isLocked) return this.presence.assertPresent();
    // Check again under the lock: a change in progress may have just deleted the last file.
    if (this.presence.absence()) await this.locked(async () => undefined);
  }

  async close(): Promise<void> {
    await this.lock.close();
    this.events.close();
    this.db.close();
  }
}
