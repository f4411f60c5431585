import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { type Config, SettingError } from '../../config';
import { TephraError } from '../../errors';
import { log } from '../../log';
import { ACCOUNTS, databasesIn, foldersIn, SECRET, vaultOwners } from '../data-folder';
import { readJsonFile, writeJsonFile } from '../disk/small-files';
import { hasDatabase } from '../sql/database-files';
import { WriteLock, withWriteLock } from '../write-lock';
import { Bucket, inParallel } from './bucket';
import { Chore } from './chore';
import { type Claim, CLAIM_FILE, ledgerDir, notesDir, ownerFile, readClaim, writeClaim } from './records';
import { restoreFromMirror, usersWithAccounts } from './restore';
import { Snapshots } from './snapshots';
import { type MirrorAccess, VaultMirror } from './vault-mirror';

const TICK_MS = 1000;
const TICKS_PER_SNAPSHOT = 15;
/** Finds what other programs changed in vaults that are not open. */
const TICKS_PER_SWEEP = 300;
const ANSWER_PATIENCE_MS = 5000;
const NOTICE_AFTER_MS = 5000;
/** Changes are then refused, which bounds both the loss and the version numbers given out meanwhile. */
const REFUSAL_AFTER_MS = 5 * 60_000;

/** Keeps a lasting copy of the live folder. Of the processes that share that folder, one does the copying. */
export class Mirror implements MirrorAccess {
  readonly bucket: Bucket;
  private readonly vaults = new Map<string, VaultMirror>();
  private readonly snapshots = new Map<string, Snapshots>();
  private claim: Claim = { owner: '', isComplete: false, snapshots: {} };
  private keeperLock: WriteLock | undefined;
  private isKeeper = false;
  private isSuperseded = false;
  private timer: NodeJS.Timeout | undefined;
  private accountsReader: Sqlite.Database | undefined;
  private copiedSecret: string | undefined;
  private leftDrafts: string[] = [];

  private readonly accounts = new Chore(
    ACCOUNTS,
    () => this.accountsSignature(),
    () => this.copyAccounts(),
  );
  private readonly tidying = new Chore(
    'tidying',
    () => undefined,
    () => this.tidy(),
  );
  private readonly takingOver = new Chore(
    CLAIM_FILE,
    () => undefined,
    () => this.becomeKeeper(),
  );

  constructor(
    readonly config: Config,
    mirrorDir: string,
  ) {
    this.bucket = new Bucket(mirrorDir);
  }

  /** Restores the live folder, unless it is the one that the mirror was last copied from. */
  async open(): Promise<void> {
    const { dataDir } = this.config;
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    const prepare = async (): Promise<void> => {
      mkdirSync(this.bucket.root, { recursive: true });
      const claim = await readClaim(this.bucket);
      let owner = readJsonFile<string>(ownerFile(dataDir));
      if (owner === undefined || (claim && claim.owner !== owner)) {
        rmSync(ownerFile(dataDir), { force: true });
        await restoreFromMirror(this.bucket, dataDir, claim);
        owner = randomUUID();
      } else if (!claim) {
        // The mirror was emptied or exchanged.
        rmSync(ledgerDir(dataDir), { recursive: true, force: true });
      }
      this.claim = { owner, isComplete: false, snapshots: claim?.snapshots ?? {} };
      if (claim?.owner !== owner) await writeClaim(this.bucket, this.claim);
      writeJsonFile(ownerFile(dataDir), owner);
      this.keeperLock = new WriteLock(join(notesDir(dataDir), 'keeper.lock'));
      await this.becomeKeeper();
    };
    await withWriteLock(notesDir(dataDir), prepare, 'restore.lock').catch((error: unknown) => {
      if (error instanceof SettingError) throw error;
      throw new SettingError(
        `Could not start from the mirror ${this.bucket.root} (TEPHRA_DATA): ${(error as Error).message}. The notes in it are as they were.`,
      );
    });
  }

  /** For a process that goes on running. */
  start(): void {
    let ticks = 0;
    this.timer = setInterval(() => {
      ticks += 1;
      if (this.isSuperseded) return;
      if (!this.isKeeper) return void this.takingOver.nudge();
      void this.accounts.nudge();
      void this.tidying.nudge();
      for (const vault of this.vaults.values()) {
        void vault.files.nudge(ticks % TICKS_PER_SWEEP === 0);
        if (ticks % TICKS_PER_SNAPSHOT === 0) for (const chore of vault.databases) void chore.nudge();
      }
    }, TICK_MS).unref();
  }

  /** Waits, but not for long, until every change to accounts so far is in the mirror. */
  async accountsCopied(): Promise<void> {
    if (!this.isKeeper || this.isSuperseded) return;
    // Tidying is what erases a deleted account's vault.
    const copied = this.accounts.catchUp().then(() => this.tidying.catchUp());
    await Promise.race([copied, sleep(ANSWER_PATIENCE_MS, undefined, { ref: false })]);
  }

  isFailing(user: string): boolean {
    const chores = [this.accounts, ...(this.vaults.get(user)?.chores ?? [])];
    return this.isSuperseded || chores.some((chore) => hasFailedFor(chore, NOTICE_AFTER_MS));
  }

  assertWorking(user: string): void {
    if (this.isSuperseded)
      throw new TephraError('busy', 'Another server has taken over from this one. Try again shortly.');
    const files = this.vaults.get(user)?.files;
    if (files && hasFailedFor(files, REFUSAL_AFTER_MS))
      throw new TephraError(
        'storage_full',
        "The server's lasting storage cannot be written, so it takes no changes. Tell its operator.",
      );
  }

  /** Copies all that is left, and tells whether that worked. */
  async close(): Promise<boolean> {
    clearInterval(this.timer);
    if (!this.keeperLock) return true;
    await this.takingOver.catchUp();
    let isComplete = !this.isSuperseded && !this.takingOver.failingSince;
    if (this.isKeeper && isComplete) {
      await this.accounts.catchUp();
      await this.tidying.catchUp();
      const vaults = [...this.vaults.values()];
      // Files first: there may be little time, and they matter most.
      await inParallel(vaults, ({ files }) => files.catchUp(true));
      await inParallel(
        vaults.flatMap(({ databases }) => databases),
        (chore) => chore.catchUp(),
      );
      const chores = [this.accounts, this.tidying, ...vaults.flatMap((vault) => vault.chores)];
      isComplete = chores.every(({ failingSince }) => !failingSince);
      if (isComplete) await this.assertOwner().then(() => this.writeClaim(true));
    }
    this.accountsReader?.close();
    await this.keeperLock.close();
    this.keeperLock = undefined;
    return isComplete;
  }

  snapshotsOf(database: string): Snapshots {
    let snapshots = this.snapshots.get(database);
    if (!snapshots) {
      snapshots = new Snapshots(this.bucket, database, this.claim.snapshots[database]);
      this.snapshots.set(database, snapshots);
    }
    return snapshots;
  }

  readonly assertOwner = async (): Promise<void> => {
    const claim = await readClaim(this.bucket);
    if (claim?.owner === this.claim.owner) return;
    this.isSuperseded ||= Boolean(claim?.owner);
    throw new Error(claim?.owner ? 'Another server has taken the mirror over' : 'The mirror is not mounted');
  };

  private async becomeKeeper(): Promise<void> {
    if (this.isKeeper || !this.keeperLock?.tryToKeep()) return;
    await this.assertOwner();
    this.claim.snapshots = (await readClaim(this.bucket))?.snapshots ?? {};
    await this.writeClaim(false);
    rmSync(join(notesDir(this.config.dataDir), 'staging'), { recursive: true, force: true });
    this.leftDrafts = await this.bucket.drafts();
    this.isKeeper = true;
  }

  private writeClaim(isComplete: boolean): Promise<void> {
    for (const [database, { newest }] of this.snapshots) if (newest) this.claim.snapshots[database] = newest;
    return writeClaim(this.bucket, { ...this.claim, isComplete });
  }

  /** SQLite counts the commits of all other connections, so no write can be missed, whoever makes it. */
  private accountsSignature(): string {
    const file = join(this.config.dataDir, ACCOUNTS);
    if (!this.accountsReader && !hasDatabase(file)) return '';
    this.accountsReader ??= new Sqlite(file, { fileMustExist: true });
    return String(this.accountsReader.pragma('data_version', { simple: true }));
  }

  private async copyAccounts(): Promise<void> {
    const { dataDir } = this.config;
    if (!this.accountsReader) return;
    await this.assertOwner();
    const secret = existsSync(join(dataDir, SECRET))
      ? readFileSync(join(dataDir, SECRET), 'utf8')
      : undefined;
    if (secret && secret !== this.copiedSecret) await this.bucket.write(SECRET, secret);
    this.copiedSecret = secret;
    await this.snapshotsOf(ACCOUNTS).store(dataDir, join(notesDir(dataDir), 'staging'));
  }

  /** Finds new vaults, erases those of deleted accounts, and drops what is no longer needed. */
  private async tidy(): Promise<void> {
    const { dataDir } = this.config;
    const present = new Set(vaultOwners(dataDir));
    for (const user of [...present, ...foldersIn(ledgerDir(dataDir))])
      if (!this.vaults.has(user)) this.vaults.set(user, new VaultMirror(this, user));
    for (const [user, vault] of this.vaults) {
      // Both must be gone, so that a folder removed by mistake does not take its copy along.
      if (present.has(user) || usersWithAccounts(dataDir).includes(user)) continue;
      await vault.erase();
      this.vaults.delete(user);
      for (const database of databasesIn(`state/vaults/${user}`)) this.snapshots.delete(database);
      const kept = Object.entries(this.claim.snapshots).filter(([path]) => path.split('/')[2] !== user);
      this.claim.snapshots = Object.fromEntries(kept);
      await this.writeClaim(false);
      log.info({ user }, 'A deleted vault was erased from the mirror');
    }
    for (const snapshots of this.snapshots.values()) await snapshots.prune();
    // A batch that a crash left may name them, until each vault has been copied again.
    if ([...this.vaults.values()].every(({ files }) => files.hasWorked))
      await inParallel(this.leftDrafts.splice(0), (draft) => this.bucket.remove(draft));
  }
}

function hasFailedFor({ failingSince }: Chore, milliseconds: number): boolean {
  return failingSince !== undefined && Date.now() - failingSince > milliseconds;
}
