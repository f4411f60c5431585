import { isOwner } from '../../access/caller';
import { isTephraError, TephraError } from '../../errors';
import { decodeNote } from '../../markdown/encoding';
import { ancestorsOf, foldName, isHiddenPath, isNotePath } from '../../markdown/paths';
import type { ImportReport } from '../../shapes/vault';
import type { VaultPath } from '../../store/contract/vault-path';
import type { Step, VaultWriter } from '../../store/contract/writer-types';
import { explainDiskError } from '../../store/disk/disk-errors';
import { isHeld } from '../../store/disk/platform';
import { hashOf } from '../../store/vault/content';
import { changeVault } from '../core/change-vault';
import { commitOrHold } from '../core/commit-or-hold';
import { unportableNames } from '../core/name-warnings';
import type { Context } from '../core/operation';
import type { Selection } from './select-files';

export interface LoadedFile {
  path: VaultPath;
  size: number;
  modified: Date;
  bytes: Uint8Array;
}

type Outcome = 'imported' | 'pending' | 'unchanged' | 'kept';

const KEPT = 'The vault already has a different file here. Import with overwrite to replace it.';

/** Whether an error affects just one file. Any other, such as a full disk, ends the import. */
function concernsOneFile(error: unknown): error is Error {
  const codes = ['already_exists', 'invalid_path', 'too_large', 'forbidden'];
  return isTephraError(error) && (codes.includes(error.code) || error.details.cause === 'file_held');
}

/** Puts files into the vault and keeps the report. */
export class Importer {
  readonly report: ImportReport;
  private readonly reason: string;
  private readonly claimedFiles = new Set<string>();
  private readonly claimedFolders = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly options: { overwrite: boolean; reason?: string },
    { skipped, warnings }: Selection,
  ) {
    this.report = { imported: 0, unchanged: 0, skipped, warnings };
    this.reason = options.reason ?? 'Import';
  }

  skip(path: string, reason: string): void {
    this.report.skipped.push({ path, reason });
  }

  async addFiles(batch: readonly LoadedFile[]): Promise<void> {
    const files = batch.filter((file) => this.claim(file.path));
    for (const file of files.filter(({ path }) => isHiddenPath(path))) await this.attempt([file]);
    await this.attempt(files.filter(({ path }) => !isHiddenPath(path)));
  }

  async addFolders(folders: readonly VaultPath[]): Promise<void> {
    for (const folder of folders.filter((path) => !this.claimedFolders.has(foldName(path)))) {
      await changeVault(this.context, [folder], async (context, writer) => {
        if (await writer.findFolder(folder)) return;
        const path = await writer.spell(folder);
        await this.commit(context, writer, [{ type: 'createFolder', path }]);
      }).catch((error: unknown) => this.skipOrThrow(folder, error));
    }
  }

  private claim(path: VaultPath): boolean {
    const key = foldName(path);
    const folders = ancestorsOf(key);
    if (
      this.claimedFiles.has(key) ||
      this.claimedFolders.has(key) ||
      folders.some((up) => this.claimedFiles.has(up))
    ) {
      this.skip(path, 'Another entry has the same name, apart from case or Unicode normalisation.');
      return false;
    }
    this.claimedFiles.add(key);
    for (const folder of folders) this.claimedFolders.add(folder);
    return true;
  }

  /** If a batch fails because of one file, its files are tried one by one. */
  private async attempt(files: readonly LoadedFile[]): Promise<void> {
    const [first] = files;
    if (!first) return;
    try {
      const outcomes = isHiddenPath(first.path)
        ? [await this.writeHidden(first)]
        : await this.writeVisible(files);
      files.forEach((file, index) => this.count(file, outcomes[index] as Outcome));
    } catch (thrown) {
      const error = isHeld(thrown) ? explainDiskError(thrown) : thrown;
      if (files.length === 1 || !concernsOneFile(error)) return this.skipOrThrow(first.path, error);
      for (const file of files) await this.attempt([file]);
    }
  }

  private writeVisible(files: readonly LoadedFile[]): Promise<Outcome[]> {
    const paths = files.map(({ path }) => path);
    return changeVault(this.context, paths, async (context, writer) => {
      const steps: Step[] = [];
      const outcomes: Outcome[] = [];
      for (const { path, bytes, modified } of files) {
        const existing = await writer.find(path);
        const outcome = this.decide(existing?.hash, bytes, this.options.overwrite);
        outcomes.push(outcome);
        if (outcome !== 'imported') continue;
        // A new file keeps its original date, so that sorting by date stays useful. A replaced file gets the
        // current time.
        const isDated = !existing && modified.getTime() > 0 && modified.getTime() < Date.now();
        const spelled = existing?.path ?? (await writer.spell(path));
        steps.push({ type: 'write', path: spelled, bytes, modified: isDated ? modified : undefined });
      }
      const isPending = steps.length > 0 && (await this.commit(context, writer, steps)) === 'pending';
      return outcomes.map((outcome) => (isPending && outcome === 'imported' ? 'pending' : outcome));
    });
  }

  private async commit(context: Context, writer: VaultWriter, steps: readonly Step[]): Promise<Outcome> {
    const names = await unportableNames(context, writer, steps);
    const result = await commitOrHold(context, writer, { steps, reason: this.reason });
    for (const { path, message } of names) this.report.warnings.push({ path, reason: message });
    return 'proposals' in result ? 'pending' : 'imported';
  }

  private writeHidden({ path, bytes }: LoadedFile): Promise<Outcome> {
    const { vault, caller, review } = this.context;
    if (review?.heldBy)
      throw new TephraError('forbidden', 'A hidden file cannot wait for review. Ask the owner to add it.');
    return vault.write(async (writer) => {
      const existing = await vault.raw.read(path, Infinity);
      // Hidden files have no history, so only their owner may replace one.
      const mayReplace = this.options.overwrite && isOwner(caller);
      const outcome = this.decide(existing && hashOf(existing), bytes, mayReplace);
      if (outcome === 'imported') await writer.writeHidden(path, bytes);
      return outcome;
    });
  }

  private decide(existingHash: string | undefined, bytes: Uint8Array, mayReplace: boolean): Outcome {
    if (existingHash === undefined) return 'imported';
    if (existingHash === hashOf(bytes)) return 'unchanged';
    return mayReplace ? 'imported' : 'kept';
  }

  private count({ path, bytes }: LoadedFile, outcome: Outcome): void {
    if (outcome === 'kept') return this.skip(path, KEPT);
    this.report[outcome] = (this.report[outcome] ?? 0) + 1;
    if (outcome !== 'imported' || !isNotePath(path)) return;
    for (const { message } of decodeNote(bytes).warnings)
      this.report.warnings.push({ path, reason: message });
  }

  private skipOrThrow(path: string, error: unknown): void {
    if (!concernsOneFile(error)) throw error;
    this.skip(path, error.message);
  }
}
