import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { type Config, SettingError } from '../../config';
import { TephraError } from '../../errors';
import { log } from '../../log';
import { readJsonFile, writeJsonFile } from '../disk/small-files';
import { hasDatabase } from '../sql/database-files';
import { ACCOUNTS, databasesIn, foldersIn, SECRET, vaultOwners } from '../upkeep/data-folder';
import { WriteLock, withWriteLock } from '../write/lock';
import { Bucket, inParallel } from './bucket';
import { Chore } from './chore';
import { HandoverWatch, type Incumbent, withHandover } from './handover';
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
/** A mount that is silent for less may only be slow. */
const SILENCE_NOTICE_MS = 60_000;
/** Changes are then refused, which bounds both the loss and the version numbers given out meanwhile. */
const REFUSAL_AFTER_MS = 5 * 60_000;

/** Keeps a lasting copy of the live folder. Of the processes that share that folder, one does the copying. */
export class Mirror implements MirrorAccess, Incumbent {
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
  private ticks = 0;
  private readonly handover = new HandoverWatch(this);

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
  private readonly handingOver = new Chore(
    'handover',
    () => undefined,
    () => this.handover.look(this.claim.owner),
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
      const owner = readJsonFile<string>(ownerFile(dataDir));
      // A live folder that has lost its accounts is no source for a mirror that has them.
      const isEmptied = claim?.snapshots[ACCOUNTS] && !hasDatabase(join(dataDir, ACCOUNTS));
      if (owner === undefined || isEmptied || (claim && claim.owner !== owner)) {
        rmSync(ownerFile(dataDir), { force: true });
        await withHandover(this.bucket, claim, async (latest) => {
          await restoreFromMirror(this.bucket, dataDir, latest);
          await this.stake(randomUUID(), latest);
        });
      } else {
        // The mirror was emptied or exchanged.
        if (!claim) rmSync(ledgerDir(dataDir), { recursive: true, force: true });
        await this.stake(owner, claim);
      }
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
    this.timer = setInterval(() => void this.tick(), TICK_MS).unref();
  }

  /** Starts all that is due, and resolves when that has ended. */
  async tick(): Promise<void> {
    const ticks = (this.ticks += 1);
    if (this.isSuperseded) return;
    if (!this.isKeeper) return this.takingOver.nudge();
    const runs = [this.accounts, this.tidying, this.handingOver].map((chore) => chore.nudge());
    for (const { files, databases } of this.vaults.values()) {
      runs.push(files.nudge(ticks % TICKS_PER_SWEEP === 0));
      if (ticks % TICKS_PER_SNAPSHOT === 0) runs.push(...databases.map((chore) => chore.nudge()));
    }
    await Promise.all(runs);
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
    return (
      this.isSuperseded ||
      isOlderThan(this.bucket.silentSince, SILENCE_NOTICE_MS) ||
      chores.some(({ failingSince }) => isOlderThan(failingSince, NOTICE_AFTER_MS))
    );
  }

  /** Refuses what the next server would not know of. */
  assertInCharge(): void {
    if (this.isSuperseded || this.handover.isAsked)
      throw new TephraError('busy', 'Another server is taking over from this one. Try again shortly.');
  }

  assertWorking(user: string): void {
    this.assertInCharge();
    const troubles = [this.vaults.get(user)?.files.failingSince, this.bucket.silentSince];
    if (troubles.some((since) => isOlderThan(since, REFUSAL_AFTER_MS)))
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
    await this.handingOver.idle();
    let isComplete = !this.isSuperseded && !this.takingOver.failingSince;
    if (this.isKeeper && isComplete)
      isComplete = Boolean(await this.copyEverything()) && (await this.signOff());
    this.accountsReader?.close();
    await this.keeperLock.close();
    this.keeperLock = undefined;
    return isComplete;
  }

  async copyEverything(): Promise<Claim['snapshots'] | undefined> {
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
    return chores.some(({ failingSince }) => failingSince) ? undefined : this.newestSnapshots();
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
    if (claim?.owner === this.claim.owner) return this.assertLiveFolder();
    this.isSuperseded ||= Boolean(claim?.owner);
    throw new Error(claim?.owner ? 'Another server has taken the mirror over' : 'The mirror is not mounted');
  };

  /** An emptied live folder would otherwise pass for one whose users and notes were all deleted. */
  private assertLiveFolder(): void {
    const { dataDir } = this.config;
    const hasLostAccounts = this.accountsReader && !hasDatabase(join(dataDir, ACCOUNTS));
    if (hasLostAccounts || readJsonFile(ownerFile(dataDir)) !== this.claim.owner) {
      rmSync(ownerFile(dataDir), { force: true });
      throw new Error(`The live folder ${dataDir} was emptied. Restart, which restores it from the mirror`);
    }
  }

  private async stake(owner: string, earlier: Claim | undefined): Promise<void> {
    this.claim = { owner, isComplete: false, snapshots: earlier?.snapshots ?? {} };
    if (earlier?.owner !== owner) await writeClaim(this.bucket, this.claim);
    writeJsonFile(ownerFile(this.config.dataDir), owner);
  }

  private async becomeKeeper(): Promise<void> {
    if (this.isKeeper || !this.keeperLock?.tryToKeep()) return;
    await this.assertOwner();
    this.claim.snapshots = (await readClaim(this.bucket))?.snapshots ?? {};
    await this.writeClaim(false);
    rmSync(join(notesDir(this.config.dataDir), 'staging'), { recursive: true, force: true });
    this.leftDrafts = await this.bucket.drafts();
    this.isKeeper = true;
  }

  private async signOff(): Promise<boolean> {
    try {
      await this.assertOwner();
      await this.writeClaim(true);
      return true;
    } catch (error) {
      log.error({ err: error }, 'The mirror could not be marked complete');
      return false;
    }
  }

  private newestSnapshots(): Claim['snapshots'] {
    for (const [database, { newest }] of this.snapshots) if (newest) this.claim.snapshots[database] = newest;
    return this.claim.snapshots;
  }

  private writeClaim(isComplete: boolean): Promise<void> {
    return writeClaim(this.bucket, {
      owner: this.claim.owner,
      isComplete,
      snapshots: this.newestSnapshots(),
    });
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

function isOlderThan(time: number | undefined, milliseconds: number): boolean {
  return time !== undefined && Date.now() - time > milliseconds;
}
