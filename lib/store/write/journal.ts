import { folderOf, foldName } from '../../markdown/paths';
import { whenReleased } from '../disk/platform';
import type { VaultFolder } from '../disk/vault-folder';
import type { Database } from '../sql/database';
import type { SqliteHistory } from '../sql/history';

/** One disk operation, with what is needed to roll it back. `before` and `after` are content hashes in history. */
export type DiskStep =
  | { act: 'write'; path: string; before: string | null; after: string }
  | { act: 'remove'; path: string; before: string }
  | { act: 'rename'; from: string; to: string }
  | { act: 'makeFolder'; path: string }
  | { act: 'removeFolder'; path: string };

export function unfinishedSteps(db: Database): DiskStep[] | undefined {
  const row = db.get<{ steps: string }>('SELECT steps FROM journal');
  return row && (JSON.parse(row.steps) as DiskStep[]);
}

/** The folders whose entries the steps change. */
export function foldersChangedBy(steps: readonly DiskStep[]): string[] {
  return steps.flatMap((step) => (step.act === 'rename' ? [step.from, step.to] : step.path)).map(folderOf);
}

/**
 * Makes a change to several files atomic. Its steps are stored first, and the transaction that records the
 * change deletes them. Any steps still in the journal belong to an unfinished change, and are rolled back.
 */
export class Journal {
  constructor(
    private readonly db: Database,
    private readonly disk: VaultFolder,
    private readonly history: SqliteHistory,
  ) {}

  begin(steps: readonly DiskStep[]): void {
    this.db.run('INSERT INTO journal VALUES (?)', JSON.stringify(steps));
  }

  end(): void {
    this.db.run('DELETE FROM journal');
  }

  /** Rolls steps back. Idempotent, and safe for steps that never ran. A file changed since then is left alone. */
  async undo(steps: readonly DiskStep[], spares?: ReadonlyMap<DiskStep, string>): Promise<void> {
    for (const step of steps.toReversed()) await whenReleased(() => this.undoStep(step, spares?.get(step)));
    // Flush before the journal is cleared, or a power cut could bring back half the change with no record of it.
    await this.disk.flushFolders(foldersChangedBy(steps));
  }

  private async undoStep(step: DiskStep, spare: string | undefined): Promise<void> {
    const { disk } = this;
    switch (step.act) {
      case 'write':
        if (!disk.statFile(step.path) || (await disk.hash(step.path)) !== step.after) break;
        if (step.before === null) disk.remove(step.path);
        else await this.putBack(step.path, step.before, spare);
        break;
      case 'remove':
        if (!disk.stat(step.path)) await this.putBack(step.path, step.before, spare);
        break;
      case 'rename':
        if (this.wasRenamed(step.from, step.to)) disk.rename(step.to, step.from);
        break;
      case 'makeFolder':
        disk.removeFolderIfEmpty(step.path);
        break;
      case 'removeFolder':
        if (!disk.stat(step.path)) disk.makeFolder(step.path);
        break;
    }
  }

  /** Spelling counts only if it is all that changed: a disk may store a name in another Unicode form. */
  private wasRenamed(from: string, to: string): boolean {
    const { disk } = this;
    if (foldName(from) === foldName(to)) return disk.hasExactly(to) && !disk.hasExactly(from);
    return disk.stat(to) !== undefined && !disk.stat(from);
  }

  private async putBack(path: string, hash: string, spare?: string): Promise<void> {
    if (spare) return this.disk.install(spare, path);
    const bytes = this.history.contentSync(hash);
    if (!bytes) throw new Error('The journal names content that history does not hold');
    await this.disk.write(path, bytes);
  }
}
