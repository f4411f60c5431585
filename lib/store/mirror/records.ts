import { join } from 'node:path';
import { SettingError } from '../../config';
import { readJsonFile, writeJsonFile } from '../disk/small-files';
import type { Bucket } from './bucket';

/** What the mirror and the live folder each note of the other. */

export const CLAIM_FILE = 'mirror.json';
const FORMAT = 1;

/** In the mirror: which live folder may write to it. */
export interface Claim {
  owner: string;
  /** Everything was copied, and nothing has run since. */
  isComplete: boolean;
  /** The newest snapshot of each database when this was written, since listings lag. */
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

/** In the mirror while several files of a vault change together: a restore finishes it. */
export interface Batch {
  /** Each path with the draft that is to become it. */
  puts: [path: string, draft: string][];
  removals: string[];
}

export function batchFile(user: string): string {
  return `state/vaults/${user}/batch.json`;
}

/** One that is half written had not begun. */
export async function readBatch(bucket: Bucket, user: string): Promise<Batch> {
  return (await readRecord<Batch>(bucket, batchFile(user))) ?? { puts: [], removals: [] };
}

/** In the live folder: the stamp that each file had when it was copied. `''` is a copy that may be stale. */
export type Ledger = Map<string, string>;

export function notesDir(dataDir: string): string {
  return join(dataDir, 'mirror');
}

export function ledgerDir(dataDir: string, user = ''): string {
  return join(notesDir(dataDir), 'ledgers', user);
}

export function readLedger(dataDir: string, user: string): Ledger {
  return new Map(readJsonFile<[string, string][]>(join(ledgerDir(dataDir, user), 'files.json')));
}

export function writeLedger(dataDir: string, user: string, ledger: Ledger): void {
  writeJsonFile(join(ledgerDir(dataDir, user), 'files.json'), [...ledger]);
}

/** Written last by a restore, so a live folder without it is not whole. */
export function ownerFile(dataDir: string): string {
  return join(notesDir(dataDir), 'owner.json');
}
