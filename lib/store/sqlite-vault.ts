import { describeLimit } from '../config';
import { TephraError } from '../errors';
import { log } from '../log';
import { foldName, joinPath } from '../markdown/paths';
import type { IndexHealth } from '../shapes/vault';
import { ActivityLog } from './activity/activity-log';
import { commit } from './commit';
import { readNoteBytes } from './content';
import { ChangedOnDisk, isMissing } from './disk/disk-errors';
import { FolderFiles } from './disk/raw-files';
import { type Forgetting, forgetTask } from './forget';
import { Indexer, type Watching } from './indexer';
import type { VaultLocation } from './layout';
import { needsRecording, observe, recordObservations } from './observe';
import { VaultParts } from './parts';
import type { VaultProposals } from './proposal-types';
import { decide, propose } from './propose';
import { assertWithinQuota } from './quota';
import { noticeOfRebuilding } from './recover';
import { scan } from './scan';
import { IndexQueries } from './sql/index-queries';
import { LinkQueries } from './sql/link-queries';
import { SqlitePrompts } from './sql/prompts';
import type * as Store from './types';
import type { VaultPath } from './vault-path';
import { runTask } from './workers';

const WRITE_ATTEMPTS = 5;
const FIRST_PRUNING_MS = 5 * 60_000;
const PRUNING_MS = 6 * 3_600_000;

/** A vault as a folder of plain files and a SQLite database. */
export class SqliteVault implements Store.VaultStore {
  readonly index: Store.VaultIndex;
  readonly links: Store.LinkGraph;
  readonly history: Store.VaultHistory;
  readonly proposals: VaultProposals;
  readonly activity: ActivityLog;
  readonly events: Store.VaultEvents;
  readonly raw: Store.RawFiles;
  readonly prompts: Store.VaultStore['prompts'];
  private readonly parts: VaultParts;
  private readonly indexer: Indexer | undefined;
  private pruning: NodeJS.Timeout | undefined;

  /** A worker thread passes no `watch`: it relies on the thread that keeps the vault indexed. */
  constructor(location: VaultLocation, watch?: Watching) {
    const parts = (this.parts = new VaultParts(location));
    this.index = new IndexQueries(parts.db, parts.search);
    this.links = new LinkQueries(parts.db, parts.history);
    this.history = parts.history;
    this.proposals = parts.proposals;
    this.activity = new ActivityLog(location.stateDir);
    this.events = parts.events;
    this.raw = new FolderFiles(parts.disk);
    this.prompts = new SqlitePrompts(parts.db, parts.events);
    this.indexer = watch && new Indexer(parts, watch);
    if (watch) this.pruneIn(FIRST_PRUNING_MS);
  }

  async spell(path: VaultPath): Promise<VaultPath> {
    const { catalog, disk } = this.parts;
    const known = catalog.meantBy(path);
    if (known) return known.path;

    const isIndexed = this.indexer?.hasCaughtUp ?? true;
    const spellName = (folder: string, name: string): string => {
      const given = joinPath(folder, name);
      if (isIndexed) return catalog.folderMeantBy(given) ?? given;
      const [names, key] = [disk.namesIn(folder), foldName(name)];
      return names.includes(name)
        ? given
        : joinPath(folder, names.find((other) => foldName(other) === key) ?? name);
    };
    return path.split('/').reduce(spellName, '') as VaultPath;
  }

  async find(path: VaultPath): Promise<Store.FileEntry | undefined> {
    return (await this.look(path))?.file;
  }

  async findFolder(path: VaultPath): Promise<VaultPath | undefined> {
    const spelled = await this.spell(path);
    return this.parts.disk.stat(spelled)?.isDirectory() ? spelled : undefined;
  }

  async readNote(path: VaultPath): Promise<Store.StoredNote | undefined> {
    const { limits, notes } = this.parts;
    const found = await this.look(path);
    if (!found) return undefined;
    const { file } = found;
    const bytes = found.bytes ?? (await this.bytesOf(file));
    const { title, metadata, tags, warnings, bodyOffset } =
      notes.factsOf(file) ?? readNoteBytes(file.path, bytes, limits).parsed;
    return { file, bytes, title, metadata, tags, warnings, bodyOffset };
  }

  write<T>(work: (writer: Store.VaultWriter) => Promise<T>): Promise<T> {
    const { parts } = this;
    const writer: Store.VaultWriter = {
      find: async (path) => this.notice(await this.spell(path)),
      known: async (path) => parts.catalog.at(path),
      bytesOf: (file) => this.bytesOf(file),
      contentsOf: async (folder) => {
        await scan(parts, [folder], { isLocked: true });
        return { files: parts.catalog.filesBelow(folder), folders: parts.catalog.foldersFrom(folder) };
      },
      commit: (steps, author) => commit(parts, steps, author),
      propose: (drafts, author, heldBy) => propose(parts, drafts, author, heldBy),
      decide: async (decision) => decide(parts, decision),
      writeHidden: async (path, bytes) => {
        assertWithinQuota(parts, { files: 1, bytes: bytes.length });
        await parts.disk.write(path, bytes);
      },
    };
    return parts.locked(async () => {
      for (let attempt = 1; attempt <= WRITE_ATTEMPTS; attempt += 1) {
        try {
          return await work(writer);
        } catch (error) {
          if (!(error instanceof ChangedOnDisk || isMissing(error))) throw error;
        }
      }
      throw new TephraError('busy', 'Another program keeps changing this file on disk. Try again.');
    });
  }

  async indexed(patience: 'briefly' | 'until done'): Promise<boolean> {
    return this.indexer?.caughtUp(patience) ?? true;
  }

  async health(scope: Store.Scope): Promise<IndexHealth> {
    const { status, marks } = this.parts;
    const indexing = this.indexer?.isIndexing ?? false;
    return { ...status.health(scope), indexing, ...noticeOfRebuilding(marks.rebuilt) };
  }

  async rebuild(controls?: Store.TaskControls): Promise<void> {
    if (!this.indexer) throw new Error('Only the thread that keeps a vault indexed can rebuild it');
    await this.indexer.rebuild(controls);
  }

  prune(now: number): Promise<void> {
    return this.forget({ pruneAt: now });
  }

  purge(fileId: number): Promise<void> {
    return this.forget({ purge: fileId });
  }

  async freeBytes(): Promise<number> {
    return Math.max(0, this.parts.limits.vaultBytes - this.parts.status.usage().bytes);
  }

  async close(): Promise<void> {
    clearTimeout(this.pruning);
    await this.indexer?.close();
    this.activity.close();
    await this.parts.close();
  }

  private forget(request: Forgetting): Promise<void> {
    return runTask(forgetTask, { ...request, location: this.parts.location });
  }

  private pruneIn(milliseconds: number): void {
    this.pruning = setTimeout(() => {
      this.pruneIn(PRUNING_MS);
      this.prune(Date.now()).catch((error: unknown) =>
        log.error({ err: error }, 'History could not be pruned'),
      );
    }, milliseconds).unref();
  }

  /** Takes the lock only when the disk and the records disagree. */
  private async look(path: VaultPath): Promise<{ file: Store.FileEntry; bytes?: Uint8Array } | undefined> {
    const spelled = await this.spell(path);
    const seen = await observe(this.parts, spelled);
    if (seen.state === 'same' && seen.known) return { file: seen.known, bytes: seen.bytes };
    if (!needsRecording(seen)) return undefined;
    const file = await this.parts.locked(() => this.notice(spelled));
    return file && { file };
  }

  private async notice(path: VaultPath): Promise<Store.FileEntry | undefined> {
    recordObservations(this.parts, [await observe(this.parts, path)]);
    return this.parts.catalog.at(path);
  }

  /** From history where it can be, so that the bytes are those of that very version. */
  private async bytesOf(file: Store.FileEntry): Promise<Uint8Array> {
    const { disk, history, limits } = this.parts;
    const limit = file.kind === 'note' ? 'noteBytes' : 'attachmentBytes';
    if (file.size > limits[limit]) {
      const message = `"${file.path}" is too large: the limit in bytes is ${describeLimit(limits, limit)}. Download it from /api/files.`;
      throw new TephraError('too_large', message);
    }
    return history.contentSync(file.hash) ?? disk.read(file.path);
  }
}
