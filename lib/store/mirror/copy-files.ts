import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Config } from '../../config';
import { copyConsistently } from '../upkeep/consistent-copy';
import { isUnavailable } from '../vault/folder-presence';
import { locateVault } from '../vault/location';
import { type Bucket, inParallel } from './bucket';
import { type Batch, batchFile, bookkeepingDir, readBatch, readLedger, writeLedger } from './records';

/** Buckets reject these macOS file names. */
const REFUSED_NAME = /^(\.DS_Store$|\._)/;

/**
 * Brings one vault's files in the mirror up to date. It removes only files that the ledger shows were restored
 * to or copied from this live folder, so a file that the restore missed in a stale listing is never lost.
 */
export async function copyFiles(
  config: Config,
  bucket: Bucket,
  vaultId: string,
  assertOwner: () => Promise<void>,
): Promise<void> {
  const { dataDir } = config;
  const [location, root] = [locateVault(config, vaultId), `vaults/${vaultId}`];
  if (!existsSync(location.folder)) return;
  const [ledger, staging] = [
    readLedger(dataDir, vaultId),
    join(bookkeepingDir(dataDir), 'staging', `files-${vaultId}`),
  ];
  const batch: Batch = { puts: [], removals: [] };
  let isBatchWritten = false;
  try {
    const include = (name: string): boolean => !REFUSED_NAME.test(name);
    const { files } = await copyConsistently(location, { staging, known: ledger, include });
    const changed = [...files].flatMap(([path, { copy }]) => (copy ? [{ path, copy }] : []));
    batch.removals = [...ledger.keys()].filter((path) => !files.has(path));
    const paths = [...changed.map(({ path }) => path), ...batch.removals];
    if (paths.length === 0) return;

    await assertOwner();
    // Replace an unfinished batch, or a restore could apply it over newer files.
    const unfinished = [...ledger.values()].includes('') ? await readBatch(bucket, vaultId) : undefined;
    const needsBatch = paths.length > 1 || unfinished !== undefined;
    for (const path of paths) ledger.set(path, '');
    writeLedger(dataDir, vaultId, ledger);
    await inParallel(changed, async ({ path, copy }) => batch.puts.push([path, await bucket.upload(copy)]));
    if (needsBatch) await bucket.write(batchFile(vaultId), JSON.stringify(batch));
    isBatchWritten = needsBatch;
    await inParallel(unfinished?.puts ?? [], ([, draft]) => bucket.remove(draft));

    // Removals first, since a file may take the place of a folder.
    await inParallel(batch.removals, (path) => bucket.remove(`${root}/${path}`));
    await bucket.tidyAbove(root, batch.removals);
    await inParallel(batch.puts, ([path, draft]) => bucket.place(draft, `${root}/${path}`));
    if (needsBatch) await bucket.remove(batchFile(vaultId));
    // Removals appear to succeed when the mount is gone, so check that it is still there.
    if (needsBatch || batch.removals.length > 0) await assertOwner();
    writeLedger(dataDir, vaultId, new Map([...files].map(([path, { stamp }]) => [path, stamp])));
  } catch (error) {
    // The live folder is unavailable, so leave the mirror alone: it may hold the only copy.
    if (isUnavailable(error)) return;
    if (!isBatchWritten) await inParallel(batch.puts, ([, draft]) => bucket.remove(draft));
    throw error;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
