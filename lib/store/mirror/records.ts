import { join } from 'node:path';
import { SettingError } from '../../config';
import { readJsonFile, writeJsonFile } from '../disk/small-files';
import type { Bucket } from './bucket';

/** The bookkeeping files that the mirror and the live folder keep about each other. */

export const CLAIM_FILE = 'mirror.json';
/** Written to a vault's folder and removed again, to see whether that folder works. */
export const PROBE_FILE = '.tephra-probe';
const FORMAT = 1;

/** Stored in the mirror. Says which live folder may write to it. */
export interface Claim {
  owner: string;
  /** Whether the last server copied everything before it stopped, and none has started since. */
  isComplete: boolean;
  /** When it stopped, if it is complete. Its last files may still be on their way. */
  stopped?: number;
  /** The newest snapshot of each database when this was written. A bucket's listing may not show it yet. */
  snapshots: Record<string, string>;
}

export async function readClaim(bucket: Bucket): Promise<Claim | undefined> {
  const text = await bucket.read(CLAIM_FILE);
  if (text === undefined) return undefined;
  let claim: Claim & { format: number };
  try {
    claim = JSON.parse(text) as typeof claim;
  } catch {
    return { owner: '', isComplete: false, snapshots: {} };
  }
  if (claim.format > FORMAT)
    throw new SettingError(
      `The mirror ${bucket.root} was written by a newer Tephra, and was left untouched. Upgrade Tephra to open it.`,
    );
  return claim;
}

export function writeClaim(bucket: Bucket, claim: Claim): Promise<void> {
  return bucket.write(CLAIM_FILE, JSON.stringify({ format: FORMAT, ...claim }));
}

/** `undefined` if the file is missing or half written. */
export async function readRecord<T>(bucket: Bucket, path: string): Promise<T | undefined> {
  const text = await bucket.read(path);
  try {
    return JSON.parse(text ?? '') as T;
  } catch {
    return undefined;
  }
}

/** Stored in the mirror while several files of a vault are being updated, or one is stuck, so that a restore can finish the job. */
export interface Batch {
  /** Each destination path, with the draft to rename to it. */
  puts: [path: string, draft: string][];
  removals: string[];
}

export function batchFile(vaultId: string): string {
  return `state/vaults/${vaultId}/batch.json`;
}

/** A half-written batch file counts as empty, since none of its steps had started. */
export async function readBatch(bucket: Bucket, vaultId: string): Promise<Batch> {
  return (await readRecord<Batch>(bucket, batchFile(vaultId))) ?? { puts: [], removals: [] };
}

/** Stored in the live folder: each file's stamp when it was last copied. `''` marks a copy that may be stale. */
export type Ledger = Map<string, string>;

export function bookkeepingDir(dataDir: string): string {
  return join(dataDir, 'mirror');
}

export function ledgerDir(dataDir: string, vaultId = ''): string {
  return join(bookkeepingDir(dataDir), 'ledgers', vaultId);
}

export function readLedger(dataDir: string, vaultId: string): Ledger {
  return new Map(readJsonFile<[string, string][]>(join(ledgerDir(dataDir, vaultId), 'files.json')));
}

export function writeLedger(dataDir: string, vaultId: string, ledger: Ledger): void {
  writeJsonFile(join(ledgerDir(dataDir, vaultId), 'files.json'), [...ledger]);
}

/** A restore writes this file last, so a live folder without it is incomplete. */
export function ownerFile(dataDir: string): string {
  return join(bookkeepingDir(dataDir), 'owner.json');
}
