import { join } from 'node:path';
import type { Limits } from '../config';
import { VaultFolder } from './disk/vault-folder';
import { Journal } from './journal';
import type { VaultLocation } from './layout';
import { openVaultDatabase } from './recover';
import { SearchIndex } from './search/search-index';
import { Catalog } from './sql/catalog';
import type { Database } from './sql/database';
import { EventLog } from './sql/event-log';
import { SqliteHistory } from './sql/history';
import { NoteIndex } from './sql/note-index';
import { SqliteProposals } from './sql/proposals';
import { Status } from './sql/status';
import { VersionMarks } from './version-marks';
import { WriteLock } from './write-lock';

/** One thread's handles on one vault. */
export class VaultParts {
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
  private readonly lock: WriteLock;

  constructor(readonly location: VaultLocation) {
    this.limits = location.limits;
    this.marks = new VersionMarks(location.stateDir);
    this.db = openVaultDatabase(location.stateDir);
    this.disk = new VaultFolder(location.folder, join(location.stateDir, 'tmp'));
    this.lock = new WriteLock(join(location.stateDir, 'write.lock'));
    this.catalog = new Catalog(this.db, this.marks);
    this.history = new SqliteHistory(this.db, this.catalog);
    this.proposals = new SqliteProposals(this.db);
    this.search = new SearchIndex(this.db, location);
    this.notes = new NoteIndex(this.db);
    this.events = new EventLog(this.db);
    this.status = new Status(this.db);
    this.journal = new Journal(this.db, this.disk, this.history);
  }

  /** Holds the write lock, having first undone any change that a crash left half made. */
  locked<T>(work: () => Promise<T>): Promise<T> {
    return this.lock.hold(async () => {
      await this.journal.recover();
      return work();
    });
  }

  async close(): Promise<void> {
    await this.lock.close();
    this.events.close();
    this.db.close();
  }
}
