import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../config';
import { log } from '../../log';
import { hasDatabase } from '../sql/database-files';
import { databasesIn } from '../upkeep/data-folder';
import { MARKS_FILE } from '../vault/version-marks';
import type { Bucket } from './bucket';
import { Chore } from './chore';
import { copyFiles, type Stuck } from './copy-files';
import { ledgerDir, bookkeepingDir } from './records';
import type { Snapshots } from './snapshots';

/** A commit changes the file's mtime before other connections can see it, so a newer mtime is not trusted. */
const SETTLING_MS = 1000;
/** After this many tries in a row, a stuck file waits for the vault's next change or sweep. */
const QUICK_TRIES = 10;

export interface MirrorAccess {
  config: Config;
  bucket: Bucket;
  snapshotsOf(database: string): Snapshots;
  /** Throws unless this live folder may still write to the mirror. */
  assertOwner(): Promise<void>;
}

/** Copies one vault: its files often, its databases less so. */
export class VaultMirror {
  readonly files: Chore;
  readonly databases: Chore[];
  /** The files that could not be copied while the rest could, and since when each has been so. */
  stuck = new Map<string, number>();
  private tries = 0;
  private readonly state: string;
  private copiedMarks: string | undefined;

  constructor(
    private readonly access: MirrorAccess,
    private readonly vaultId: string,
  ) {
    const { config, bucket, assertOwner } = access;
    const state = (this.state = `state/vaults/${vaultId}`);
    const [vault, activity] = databasesIn(state);
    // Every write creates a temporary file or a commit, so it changes one of these paths.
    const watchedPaths = [vault, `${vault}-wal`, `${state}/tmp`, `vaults/${vaultId}`];
    this.files = new Chore(
      `vaults/${vaultId}`,
      () => (this.stuck.size > 0 && this.tries < QUICK_TRIES ? undefined : this.signatureOf(watchedPaths)),
      async () => {
        await this.copyMarks();
        this.noteStuck(await copyFiles(config, bucket, vaultId, assertOwner));
      },
    );
    this.databases = [vault, activity].map(
      (database) =>
        new Chore(
          database,
          () => this.signatureOf([database, `${database}-wal`]),
          async () => {
            if (!hasDatabase(join(config.dataDir, database))) return;
            await assertOwner();
            await access
              .snapshotsOf(database)
              .store(config.dataDir, join(bookkeepingDir(config.dataDir), 'staging'));
          },
        ),
    );
  }

  get chores(): Chore[] {
    return [this.files, ...this.databases];
  }

  /** Removes a deleted account's vault from the mirror. */
  async erase(): Promise<void> {
    const { config, bucket, assertOwner } = this.access;
    await Promise.all(this.chores.map((chore) => chore.idle()));
    await assertOwner();
    await bucket.remove(`vaults/${this.vaultId}`);
    await bucket.remove(this.state);
    rmSync(ledgerDir(config.dataDir, this.vaultId), { recursive: true, force: true });
  }

  private noteStuck(stuck: Stuck): void {
    const [first, ...more] = [...stuck].filter(([path]) => !this.stuck.has(path));
    if (first) {
      const details = { user: this.vaultId, err: first[1], files: more.length + 1 };
      log.error(details, 'A file could not be copied to the mirror');
    }
    this.tries = first ? 1 : this.tries + 1;
    this.stuck = new Map([...stuck.keys()].map((path) => [path, this.stuck.get(path) ?? Date.now()]));
  }

  private async copyMarks(): Promise<void> {
    const { config, bucket, assertOwner } = this.access;
    const path = `${this.state}/${MARKS_FILE}`;
    if (!statSync(join(config.dataDir, path), { throwIfNoEntry: false })) return;
    const marks = readFileSync(join(config.dataDir, path), 'utf8');
    if (marks === this.copiedMarks) return;
    await assertOwner();
    await bucket.write(path, marks);
    this.copiedMarks = marks;
  }

  /** An empty write-ahead log counts as absent, since just opening a database creates one. */
  private signatureOf(paths: string[]): string | undefined {
    const all = paths.map((path) =>
      statSync(join(this.access.config.dataDir, path), { throwIfNoEntry: false }),
    );
    const present = all.map((stats) => (stats?.size || stats?.isDirectory() ? stats : undefined));
    if (present.some((stats) => stats && Math.abs(Date.now() - stats.mtimeMs) < SETTLING_MS))
      return undefined;
    return present.map((stats) => stats && `${stats.ino}:${stats.size}:${stats.mtimeMs}`).join();
  }
}
