import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Config } from '../../config';
import { ancestorsOf, folderOf, isDotPath, nameOf } from '../../markdown/paths';
import { copyConsistently, type CopiedFile } from '../upkeep/consistent-copy';
import { isUnavailable } from '../vault/folder-presence';
import { locateVault } from '../vault/location';
import { type Bucket, inParallel } from './bucket';
import {
  type Batch,
  batchFile,
  bookkeepingDir,
  type Ledger,
  PROBE_FILE,
  readBatch,
  readLedger,
  writeLedger,
} from './records';
import { isRefusedName } from './refused-names';

/** The paths that could not be brought up to date, each with its error. */
export type Stuck = Map<string, unknown>;

/** Hidden files that a bucket refuses are macOS's own, and nobody misses them. */
function isWorthCopying(name: string): boolean {
  return !(isDotPath(name) && isRefusedName(name));
}

/** One pass over a vault's changes. A file that fails is noted, and does not hold up the others. */
class Pass {
  readonly stuck: Stuck = new Map();
  private readonly root: string;
  private readonly batch: Batch = { puts: [], removals: [] };
  private isBatchWritten = false;

  constructor(
    private readonly bucket: Bucket,
    private readonly vaultId: string,
    private readonly assertOwner: () => Promise<void>,
  ) {
    this.root = `vaults/${vaultId}`;
  }

  async run(files: Map<string, CopiedFile>, ledger: Ledger, save: (ledger: Ledger) => void): Promise<void> {
    const { bucket, batch, stuck, vaultId } = this;
    const unread = [...stuck.keys()];
    const isUnread = (path: string): boolean => unread.some((top) => `${path}/`.startsWith(`${top}/`));
    const changed = [...files].flatMap(([path, { copy }]) => (copy ? [{ path, copy }] : []));
    const gone = [...ledger.keys()].filter((path) => !files.has(path) && !isUnread(path));
    const paths = [...changed.map(({ path }) => path), ...gone];
    if (paths.length === 0) return;

    await this.assertOwner();
    // Replace an unfinished batch, or a restore could apply it over newer files.
    const unfinished = [...ledger.values()].includes('') ? await readBatch(bucket, vaultId) : undefined;
    const needsBatch = paths.length > 1 || unfinished !== undefined;
    const next = new Map([...ledger, ...paths.map((path) => [path, ''] as const)]);
    save(next);
    await inParallel(changed, ({ path, copy }) =>
      this.attempt(path, async () => batch.puts.push([path, await bucket.upload(copy)])),
    );
    // A moved file keeps its stamp. While it cannot be uploaded, its old name holds the only copy.
    const unsent = new Set([...stuck.keys()].map((path) => files.get(path)?.stamp));
    batch.removals = gone.filter((path) => !unsent.has(ledger.get(path)));
    for (const path of gone) next.set(path, ledger.get(path) ?? '');
    const isNeeded = ([path]: Batch['puts'][number]): boolean => stuck.has(path) || isUnread(path);
    const earlier = unfinished?.puts ?? [];
    const [kept, replaced] = [earlier.filter(isNeeded), earlier.filter((put) => !isNeeded(put))];
    if (needsBatch) await this.record({ ...batch, puts: [...batch.puts, ...kept] });
    await inParallel(replaced, ([, draft]) => bucket.remove(draft));

    await this.apply();
    // What is left stays a batch, so that a restore finds even a file whose name the bucket refuses.
    const left: Batch = {
      puts: [...batch.puts.filter(([path]) => stuck.has(path)), ...kept],
      removals: batch.removals.filter((path) => stuck.has(path)),
    };
    if (left.puts.length + left.removals.length > 0) await this.record(left);
    else if (needsBatch) await bucket.remove(batchFile(vaultId));
    if (stuck.size > 0) await this.assertFolderWorks();
    // Removals appear to succeed when the mount is gone, so check that it is still there.
    if (needsBatch || batch.removals.length > 0) await this.assertOwner();
    for (const path of batch.removals) next.delete(path);
    for (const [path, { stamp }] of files) next.set(path, stamp);
    for (const path of paths) if (stuck.has(path)) next.set(path, '');
    save(next);
  }

  /** After a failed run. Drafts that a batch names stay, since a restore needs them. */
  async discardDrafts(): Promise<void> {
    if (!this.isBatchWritten) await inParallel(this.batch.puts, ([, draft]) => this.bucket.remove(draft));
  }

  /** Removals come first, since a file may take the place of a folder. */
  private async apply(): Promise<void> {
    const { bucket, batch, root } = this;
    await inParallel(batch.removals, (path) => this.attempt(path, () => this.remove(`${root}/${path}`)));
    await bucket.tidyAbove(root, batch.removals);
    await inParallel(batch.puts, ([path, draft]) =>
      this.attempt(path, () => bucket.place(draft, `${root}/${path}`)),
    );
  }

  /** A name that could never be stored may be refused here too, and then there is nothing to remove. */
  private async remove(path: string): Promise<void> {
    await this.bucket.remove(path).catch(async (error: unknown) => {
      if (await this.isListed(path)) throw error;
    });
  }

  /** Goes down from the top, since a folder's name may be the one that is refused. */
  private async isListed(path: string): Promise<boolean> {
    for (const step of [...ancestorsOf(path), path].sort())
      if (!(await this.bucket.names(folderOf(step))).includes(nameOf(step))) return false;
    return true;
  }

  private async record(batch: Batch): Promise<void> {
    await this.bucket.write(batchFile(this.vaultId), JSON.stringify(batch));
    this.isBatchWritten = true;
  }

  /** Throws if the fault lies with the bucket or the vault's folder, and not with single files. */
  private async assertFolderWorks(): Promise<void> {
    await this.bucket.write(`${this.root}/${PROBE_FILE}`, 'Can this folder be written?');
    await this.bucket.remove(`${this.root}/${PROBE_FILE}`);
  }

  private async attempt(path: string, work: () => Promise<unknown>): Promise<void> {
    await work().catch((error: unknown) => this.stuck.set(path, error));
  }
}

/**
 * Brings one vault's files in the mirror up to date. It removes only files that the ledger shows were restored
 * to or copied from this live folder, so a file that the restore missed in a stale listing is never lost.
 */
export async function copyFiles(
  config: Config,
  bucket: Bucket,
  vaultId: string,
  assertOwner: () => Promise<void>,
): Promise<Stuck> {
  const { dataDir } = config;
  const [location, pass] = [locateVault(config, vaultId), new Pass(bucket, vaultId, assertOwner)];
  if (!existsSync(location.folder)) return pass.stuck;
  const ledger = readLedger(dataDir, vaultId);
  const staging = join(bookkeepingDir(dataDir), 'staging', `files-${vaultId}`);
  try {
    const { files } = await copyConsistently(location, {
      staging,
      known: ledger,
      include: isWorthCopying,
      onUnreadable: (path, error) => pass.stuck.set(path, error),
    });
    await pass.run(files, ledger, (next) => writeLedger(dataDir, vaultId, next));
    return pass.stuck;
  } catch (error) {
    // The live folder is unavailable, so leave the mirror alone: it may hold the only copy.
    if (isUnavailable(error)) return new Map();
    await pass.discardDrafts();
    throw error;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
