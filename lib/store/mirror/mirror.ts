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
import { ACCOUNTS, databasesIn, foldersIn, SECRET, vaultIdsIn } from '../upkeep/data-folder';
import { WriteLock, withWriteLock } from '../write/lock';
import { Bucket, inParallel } from './bucket';
import { Chore } from './chore';
import { HandoverWatch, type Incumbent, withHandover } from './handover';
import { guessDelay } from './mount-delay';
import {
  type Claim,
  CLAIM_FILE,
  ledgerDir,
  bookkeepingDir,
  ownerFile,
  readClaim,
  writeClaim,
} from './records';
import { restoreFromMirror, usersWithAccounts } from './restore';
import { Snapshots } from './snapshots';
import { type MirrorAccess, VaultMirror } from './vault-mirror';

const TICK_MS = 1000;
const TICKS_PER_SNAPSHOT = 15;
/** How often to check every file, to find what other programs changed in vaults that are not open. */
const TICKS_PER_SWEEP = 300;
const ANSWER_PATIENCE_MS = 5000;
const NOTICE_AFTER_MS = 5000;
/** How long the mount must be unresponsive before users are told. A shorter delay may be ordinary slowness. */
const SILENCE_NOTICE_MS = 60_000;
/** After failing for this long, changes are refused. That limits the data at risk and the version numbers issued. */
const REFUSAL_AFTER_MS = 5 * 60_000;

/**
 * Keeps a durable copy of the live data folder. One of the processes that share the folder, the keeper, does the
 * copying.
 */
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
  private readonly changes = new Set<Promise<unknown>>();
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
      this.bucket.delayMs = this.config.mirrorDelayMs ?? (await guessDelay(this.bucket.root));
      const claim = await readClaim(this.bucket);
      const owner = readJsonFile<string>(ownerFile(dataDir));
      // If the live folder has lost its accounts database, restore it and do not overwrite the mirror's copy.
      const isEmptied = claim?.snapshots[ACCOUNTS] && !hasDatabase(join(dataDir, ACCOUNTS));
      if (owner === undefined || isEmptied || (claim && claim.owner !== owner)) {
        rmSync(ownerFile(dataDir), { force: true });
        await withHandover(this.bucket, claim, async (latest) => {
          await restoreFromMirror(this.bucket, dataDir, latest);
          await this.recordClaim(randomUUID(), latest);
        });
      } else {
        // No claim means that the mirror was emptied or replaced, so everything must be copied again.
        if (!claim) rmSync(ledgerDir(dataDir), { recursive: true, force: true });
        await this.recordClaim(owner, claim);
      }
      this.keeperLock = new WriteLock(join(bookkeepingDir(dataDir), 'keeper.lock'));
      await this.becomeKeeper();
    };
    await withWriteLock(bookkeepingDir(dataDir), prepare, 'restore.lock').catch((error: unknown) => {
      if (error instanceof SettingError) throw error;
      throw new SettingError(
        `Could not start from the mirror ${this.bucket.root} (TEPHRA_DATA): ${(error as Error).message}. The notes in it were not changed.`,
      );
    });
  }

  /** Starts periodic copying. For long-running processes. */
  start(): void {
    this.timer = setInterval(() => void this.tick(), TICK_MS).unref();
  }

  /** Starts every chore that is due, and waits for them. */
  async tick(): Promise<void> {
    const ticks = (this.ticks += 1);
    if (this.isSuperseded) return;
    if (!this.isKeeper) return this.takingOver.runIfDue();
    if (this.handover.hasHandedOver) return this.handingOver.runIfDue();
    const runs = [this.accounts, this.tidying, this.handingOver].map((chore) => chore.runIfDue());
    for (const { files, databases } of this.vaults.values()) {
      runs.push(files.runIfDue(ticks % TICKS_PER_SWEEP === 0));
      if (ticks % TICKS_PER_SNAPSHOT === 0) runs.push(...databases.map((chore) => chore.runIfDue()));
    }
    await Promise.all(runs);
  }

  /** Waits up to five seconds for all account changes so far to reach the mirror. */
  async accountsCopied(): Promise<void> {
    if (!this.isKeeper || this.isSuperseded || this.handover.hasHandedOver) return;
    // Tidying is what erases a deleted account's vault.
    const copied = this.accounts.catchUp().then(() => this.tidying.catchUp());
    await Promise.race([copied, sleep(ANSWER_PATIENCE_MS, undefined, { ref: false })]);
  }

  isFailing(vaultId: string): boolean {
    const chores = [this.accounts, ...(this.vaults.get(vaultId)?.chores ?? [])];
    return (
      this.isSuperseded ||
      isOlderThan(this.bucket.silentSince, SILENCE_NOTICE_MS) ||
      chores.some(({ failingSince }) => isOlderThan(failingSince, NOTICE_AFTER_MS))
    );
  }

  /** The files of a vault that the mirror has kept refusing, while it takes the others. */
  stuckFiles(vaultId: string): string[] {
    const stuck = [...(this.vaults.get(vaultId)?.stuck ?? [])];
    return stuck.flatMap(([path, since]) => (isOlderThan(since, NOTICE_AFTER_MS) ? [path] : []));
  }

  /** Runs a change to a vault. A handover waits for it, or else it is refused. */
  async change<T>(work: () => Promise<T>): Promise<T> {
    this.assertInCharge();
    const change = work();
    this.changes.add(change);
    return change.finally(() => this.changes.delete(change));
  }

  async changesEnded(): Promise<void> {
    await Promise.allSettled(this.changes);
  }

  /** Throws during and after a handover, since the next server would not see the change. */
  assertInCharge(): void {
    if (this.isSuperseded || this.handover.isAsked)
      throw new TephraError('busy', 'Another server is taking over from this one. Try again shortly.');
  }

  assertWorking(vaultId: string): void {
    this.assertInCharge();
    const troubles = [this.vaults.get(vaultId)?.files.failingSince, this.bucket.silentSince];
    if (troubles.some((since) => isOlderThan(since, REFUSAL_AFTER_MS)))
      throw new TephraError(
        'storage_full',
        "The server's lasting storage (its mirror) cannot be written, so changes are refused. Tell its operator.",
      );
  }

  /** Copies all remaining changes, and returns whether that succeeded. */
  async close(): Promise<boolean> {
    clearInterval(this.timer);
    if (!this.keeperLock) return true;
    await this.takingOver.catchUp();
    await this.handingOver.idle();
    const { hasHandedOver } = this.handover;
    let isComplete = hasHandedOver || (!this.isSuperseded && !this.takingOver.failingSince);
    if (this.isKeeper && isComplete && !hasHandedOver)
      isComplete = Boolean(await this.copyEverything()) && (await this.markComplete());
    this.accountsReader?.close();
    await this.keeperLock.close();
    this.keeperLock = undefined;
    return isComplete && [...this.vaults.values()].every(({ stuck }) => stuck.size === 0);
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

  /** Throws if the live folder was wiped. Copying it would delete every user and note from the mirror. */
  private assertLiveFolder(): void {
    const { dataDir } = this.config;
    const hasLostAccounts = this.accountsReader && !hasDatabase(join(dataDir, ACCOUNTS));
    if (hasLostAccounts || readJsonFile(ownerFile(dataDir)) !== this.claim.owner) {
      rmSync(ownerFile(dataDir), { force: true });
      throw new Error(`The live folder ${dataDir} was emptied. Restart, which restores it from the mirror`);
    }
  }

  private async recordClaim(owner: string, earlier: Claim | undefined): Promise<void> {
    this.claim = { owner, isComplete: false, snapshots: earlier?.snapshots ?? {} };
    if (earlier?.owner !== owner) await writeClaim(this.bucket, this.claim);
    writeJsonFile(ownerFile(this.config.dataDir), owner);
  }

  private async becomeKeeper(): Promise<void> {
    if (this.isKeeper || !this.keeperLock?.tryToKeep()) return;
    await this.assertOwner();
    this.claim.snapshots = (await readClaim(this.bucket))?.snapshots ?? {};
    await this.writeClaim(false);
    rmSync(join(bookkeepingDir(this.config.dataDir), 'staging'), { recursive: true, force: true });
    this.leftDrafts = await this.bucket.drafts();
    this.isKeeper = true;
  }

  private async markComplete(): Promise<boolean> {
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
      stopped: isComplete ? Date.now() : undefined,
      snapshots: this.newestSnapshots(),
    });
  }

  /** `data_version` changes with every commit by another connection, so it catches writes from any process. */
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
    await this.snapshotsOf(ACCOUNTS).store(dataDir, join(bookkeepingDir(dataDir), 'staging'));
  }

  /** Finds new vaults, erases those of deleted accounts, and drops what is no longer needed. */
  private async tidy(): Promise<void> {
    const { dataDir } = this.config;
    const present = new Set(vaultIdsIn(dataDir));
    for (const vaultId of [...present, ...foldersIn(ledgerDir(dataDir))])
      if (!this.vaults.has(vaultId)) this.vaults.set(vaultId, new VaultMirror(this, vaultId));
    for (const [vaultId, vault] of this.vaults) {
      // Erase only if both folder and account are gone, so that a folder removed by mistake keeps its copy.
      if (present.has(vaultId) || usersWithAccounts(dataDir).includes(vaultId)) continue;
      await vault.erase();
      this.vaults.delete(vaultId);
      for (const database of databasesIn(`state/vaults/${vaultId}`)) this.snapshots.delete(database);
      const kept = Object.entries(this.claim.snapshots).filter(([path]) => path.split('/')[2] !== vaultId);
      this.claim.snapshots = Object.fromEntries(kept);
      await this.writeClaim(false);
      log.info({ user: vaultId }, 'A deleted vault was erased from the mirror');
    }
    for (const snapshots of this.snapshots.values()) await snapshots.prune();
    // Keep drafts from before a crash until every vault has been copied again: an unfinished batch may need
    // them.
    if ([...this.vaults.values()].every(({ files }) => files.hasWorked))
      await inParallel(this.leftDrafts.splice(0), (draft) => this.bucket.remove(draft));
  }
}

function isOlderThan(time: number | undefined, milliseconds: number): boolean {
  return time !== undefined && Date.now() - time > milliseconds;
}
