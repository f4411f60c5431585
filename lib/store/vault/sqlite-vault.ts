import { setTimeout as sleep } from 'node:timers/promises';
import { describeLimit } from '../../config';
import { TephraError } from '../../errors';
import { log } from '../../log';
import { foldName, isPackagePath, joinPath } from '../../markdown/paths';
import type { IndexHealth, Notice } from '../../shapes/vault';
import { runTask } from '../../workers/pool';
import { MANY_FILES, NeedsWorker } from '../../workers/thresholds';
import { ActivityLog } from '../activity/activity-log';
import type { FileEntry, Scope, TaskControls } from '../contract/common-types';
import type { VaultEvents } from '../contract/event-types';
import type { VaultHistory } from '../contract/history-types';
import type { LinkGraph, VaultIndex } from '../contract/index-types';
import type { VaultProposals } from '../contract/proposal-types';
import type { RawFiles } from '../contract/raw-file-types';
import type { VaultPath } from '../contract/vault-path';
import type { StoredNote, VaultStore, VersionRange } from '../contract/vault-store';
import type { VaultWriter } from '../contract/writer-types';
import { ChangedOnDisk, isMissing } from '../disk/disk-errors';
import { FolderFiles } from '../disk/raw-files';
import {
  byContent,
  digest,
  inspect,
  needsRecording,
  type Observation,
  recordObservations,
  vanishedTwins,
} from '../scan/compare-with-disk';
import { untilSettled } from '../scan/confirm-missing';
import { Indexer, type Watching } from '../scan/indexer';
import { scan } from '../scan/scan';
import { IndexQueries } from '../sql/index-queries';
import { LinkQueries } from '../sql/link-queries';
import { SqlitePrompts } from '../sql/prompts';
import { commit } from '../write/commit';
import { isHeavyToCommit, isHeavyToRecord } from '../write/estimate-work';
import { LateSaves } from '../write/late-editor-saves';
import { decide, propose } from '../write/propose';
import { assertWithinQuota } from '../write/quota';
import { confirmEmptyTask } from './confirm-empty';
import { readNoteBytes } from './content';
import { isUnavailable } from './folder-presence';
import { VaultHandles } from './handles';
import type { VaultLocation } from './location';
import { packageFileAt } from './package-files';
import { noticeOfRebuilding } from './rebuild-database';
import { type RetentionRequest, retentionTask } from './retention';

const ATTEMPTS = 5;
/** How long a call waits for a scan while files keep appearing or disappearing. */
const SCAN_PATIENCE_MS = 60_000;
const FIRST_PRUNING_MS = 5 * 60_000;
const PRUNING_MS = 6 * 3_600_000;

/** Thrown when a change on disk needs a scan, which cannot run while the caller holds the lock. */
class NeedsScan extends Error {
  constructor(readonly path: string) {
    super('A change on disk must be scanned first');
  }
}

/** A vault as a folder of plain files and a SQLite database. */
export class SqliteVault implements VaultStore {
  readonly index: VaultIndex;
  readonly links: LinkGraph;
  readonly history: VaultHistory;
  readonly proposals: VaultProposals;
  readonly activity: ActivityLog;
  readonly events: VaultEvents;
  readonly raw: RawFiles;
  readonly prompts: SqlitePrompts;
  private readonly handles: VaultHandles;
  private readonly indexer: Indexer | undefined;
  private readonly lateSaves: LateSaves;
  private pruning: NodeJS.Timeout | undefined;

  /** A worker thread passes no `watch`: it relies on the thread that keeps the vault indexed. */
  constructor(location: VaultLocation, watch?: Watching) {
    const handles = (this.handles = new VaultHandles(location));
    this.index = new IndexQueries(handles.db, handles.search);
    this.links = new LinkQueries(handles.db, handles.history);
    this.history = handles.history;
    this.proposals = handles.proposals;
    this.activity = new ActivityLog(location.stateDir);
    this.events = handles.events;
    this.raw = new FolderFiles(handles);
    this.prompts = new SqlitePrompts(handles.db, handles.events);
    this.lateSaves = new LateSaves(handles, this);
    this.indexer = watch && new Indexer(handles, watch);
    if (watch) this.pruneIn(FIRST_PRUNING_MS);
  }

  async spell(path: VaultPath): Promise<VaultPath> {
    const { catalog, disk } = this.handles;
    const known = catalog.meantBy(path);
    // A file with this exact spelling may have appeared on disk beside the recorded one.
    if (known) return known.path !== path && disk.statFile(path) && disk.hasExactly(path) ? path : known.path;

    const isIndexed = this.indexer?.hasCaughtUp ?? true;
    const spellName = (folder: string, name: string): string => {
      const given = joinPath(folder, name);
      if (isIndexed || catalog.spellingsOf(given).length > 0) return catalog.folderMeantBy(given) ?? given;
      const [names, key] = [disk.namesIn(folder), foldName(name)];
      return names.includes(name)
        ? given
        : joinPath(folder, names.find((other) => foldName(other) === key) ?? name);
    };
    const spelled = disk.spellingOf(path.split('/').reduce(spellName, ''));
    if (spelled !== undefined) return spelled as VaultPath;
    throw new TephraError(
      'invalid_path',
      'On this disk, the path is an alias of another. Use the listed name.',
    );
  }

  async find(path: VaultPath): Promise<FileEntry | undefined> {
    return (await this.lookUp(path))?.file;
  }

  async findFolder(path: VaultPath): Promise<VaultPath | undefined> {
    const spelled = await this.spell(path);
    return !isPackagePath(spelled) && this.handles.disk.stat(spelled)?.isDirectory() ? spelled : undefined;
  }

  async readNote(path: VaultPath): Promise<StoredNote | undefined> {
    const { limits, notes } = this.handles;
    const found = await this.lookUp(path);
    if (!found) return undefined;
    const { file } = found;
    const bytes = found.bytes ?? (await this.bytesOf(file));
    const { title, metadata, tags, warnings, bodyOffset } =
      notes.factsOf(file) ?? readNoteBytes(file.path, bytes, limits).parsed;
    return { file, bytes, title, metadata, tags, warnings, bodyOffset };
  }

  write<T>(work: (writer: VaultWriter) => Promise<T>): Promise<T> {
    const { handles, lateSaves } = this;
    const writer: VaultWriter = {
      find: async (path) => {
        if (isPackagePath(path)) return undefined;
        const spelled = await this.spell(path);
        await lateSaves.awaitSave(spelled);
        const file = await this.recordFromDisk(spelled);
        if (file) await lateSaves.keepOpen(file);
        return file;
      },
      known: async (path) => handles.catalog.at(path),
      bytesOf: (file) => this.bytesOf(file),
      contentsOf: async (folder) => {
        const onlyIfLight = this.indexer !== undefined;
        if (onlyIfLight && handles.catalog.holdsMoreThan(folder, MANY_FILES)) throw new NeedsWorker();
        const isRespelled = handles.disk.spellingOf(folder) !== folder;
        if (isRespelled || (await scan(handles, [folder], { onlyIfLight }))) throw new NeedsScan(folder);
        return { files: handles.catalog.filesBelow(folder), folders: handles.catalog.foldersFrom(folder) };
      },
      isHeavy: async (steps) => this.indexer !== undefined && isHeavyToCommit(handles, steps),
      commit: (steps, author) => commit(handles, steps, author),
      propose: (drafts, author, heldBy) => propose(handles, drafts, author, heldBy),
      decide: async (decision) => decide(handles, decision),
      writeHidden: async (path, bytes) => {
        assertWithinQuota(handles, { files: 1, bytes: bytes.length });
        await handles.disk.write(path, bytes);
      },
    };
    return this.retryingOnDiskChanges(() => handles.locked(() => work(writer)));
  }

  assertAvailable(): Promise<void> {
    return (this.indexer ?? this.handles).assertAvailable();
  }

  async confirmEmpty(): Promise<number> {
    // Let the indexer see that the folder is unavailable, so that it rescans whatever is left afterwards.
    await this.noticeOfAbsence();
    const deleted = await runTask(confirmEmptyTask, { location: this.handles.location });
    await this.assertAvailable();
    await this.indexed('until done');
    return deleted;
  }

  async indexed(patience: 'briefly' | 'until done'): Promise<boolean> {
    if (!this.indexer) return true;
    // A scan needs the lock, so its holder cannot wait for one.
    return this.handles.isLocked ? this.indexer.hasCaughtUp : this.indexer.caughtUp(patience);
  }

  async oversizedNotes(scope: Scope): Promise<string[]> {
    return this.handles.status.notesLargerThan(this.handles.limits.noteBytes, scope);
  }

  async health(scope: Scope): Promise<IndexHealth> {
    const { status, marks, limits } = this.handles;
    const notices = [...(await this.noticeOfAbsence()), ...noticeOfRebuilding(marks)];
    const health = status.health(scope);
    const reason = `It is too large to index: the limit in bytes is ${describeLimit(limits, 'noteBytes')}. Its links are not updated when files move. Split it.`;
    const oversized = (await this.oversizedNotes(scope)).map((path) => ({ path, reason }));
    return {
      ...health,
      skipped: [...oversized, ...health.skipped],
      indexing: this.indexer?.isIndexing ?? false,
      ...(notices.length > 0 && { notices }),
    };
  }

  async rebuild(controls?: TaskControls): Promise<void> {
    if (!this.indexer) throw new Error('Only the thread that keeps a vault indexed can rebuild it');
    await this.indexer.rebuild(controls);
  }

  prune(now: number): Promise<void> {
    return this.runRetention({ pruneAt: now });
  }

  purge(fileId: number, versions?: VersionRange): Promise<void> {
    return this.runRetention({ purge: fileId, versions });
  }

  async freeBytes(): Promise<number> {
    return Math.max(0, this.handles.limits.vaultBytes - this.handles.status.usage().bytes);
  }

  async close(): Promise<void> {
    clearTimeout(this.pruning);
    await this.lateSaves.close();
    await this.indexer?.close();
    await this.activity.close();
    await this.prompts.close();
    await this.handles.close();
  }

  private runRetention(request: RetentionRequest): Promise<void> {
    return runTask(retentionTask, { ...request, location: this.handles.location });
  }

  private pruneIn(milliseconds: number): void {
    this.pruning = setTimeout(() => {
      this.pruneIn(PRUNING_MS);
      this.prune(Date.now()).catch((error: unknown) => {
        if (!isUnavailable(error)) log.error({ err: error }, 'History could not be pruned');
      });
    }, milliseconds).unref();
  }

  private async noticeOfAbsence(): Promise<Notice[]> {
    try {
      await this.assertAvailable();
      return [];
    } catch (error) {
      if (!isUnavailable(error)) throw error;
      return [{ code: 'folder_unavailable', message: error.message }];
    }
  }

  /** Starts `work` again if the disk changes under it, or has changes that must be scanned first. */
  private async retryingOnDiskChanges<T>(work: () => Promise<T>): Promise<T> {
    for (let attempt = 1; attempt <= ATTEMPTS; attempt += 1) {
      try {
        return await work();
      } catch (error) {
        if (error instanceof NeedsScan) await this.scanPaths(attempt === 1 ? [error.path] : [error.path, '']);
        else if (!(error instanceof ChangedOnDisk || isMissing(error))) throw error;
      }
    }
    throw new TephraError('busy', 'Another program keeps changing this file on disk. Try again.');
  }

  private async scanPaths(paths: string[]): Promise<void> {
    const { indexer, handles } = this;
    if (!indexer)
      return untilSettled((missingBefore) => scan(handles, missingBefore ? [''] : paths, { missingBefore }));
    const isLate = await Promise.race([
      indexer.scanPaths(paths),
      sleep(SCAN_PATIENCE_MS, true, { ref: false }),
    ]);
    if (isLate) throw new TephraError('busy', 'Changes on disk are still being read. Try again shortly.');
  }

  /** Finds a file and records any change to it on disk. Takes the lock only if there is such a change. */
  private async lookUp(path: VaultPath): Promise<{ file: FileEntry; bytes?: Uint8Array } | undefined> {
    const { handles } = this;
    const lookOnce = async (): ReturnType<SqliteVault['lookUp']> => {
      const spelled = await this.spell(path);
      if (isPackagePath(spelled)) return packageFileAt(handles, spelled).then((file) => file && { file });
      const seen = await inspect(handles, spelled, false);
      if (seen.state === 'same' && seen.known) return { file: seen.known, bytes: seen.bytes };
      if (!needsRecording(seen)) return undefined;
      const file = await (handles.isLocked
        ? this.recordFromDisk(spelled)
        : handles.locked(() => this.recordFromDisk(spelled)));
      return file && { file };
    };
    return handles.isLocked ? lookOnce() : this.retryingOnDiskChanges(lookOnce);
  }

  /** Records a change on disk to one file. The write lock must be held. */
  private async recordFromDisk(path: VaultPath): Promise<FileEntry | undefined> {
    const { handles } = this;
    const seen = await inspect(handles, path, false);
    if (this.needsScan(seen)) throw new NeedsScan(path);
    await digest(handles, [seen]);
    recordObservations(handles, [seen], byContent(vanishedTwins(handles, [seen])));
    return handles.catalog.at(path);
  }

  /** A missing file needs a scan, since it may have moved. So does a file too heavy to index on this thread. */
  private needsScan(seen: Observation): boolean {
    if (seen.state === 'absent') return seen.known !== undefined;
    return this.indexer !== undefined && isHeavyToRecord(this.handles, [seen]);
  }

  /** Reads from history if possible, so that the bytes belong to exactly this version. */
  private async bytesOf(file: FileEntry): Promise<Uint8Array> {
    const { disk, history, limits } = this.handles;
    const limit = file.kind === 'note' ? 'noteBytes' : 'attachmentBytes';
    if (file.size > limits[limit]) {
      const message = `"${file.path}" is too large: the limit in bytes is ${describeLimit(limits, limit)}. Download it from /api/files.`;
      throw new TephraError('too_large', message);
    }
    return history.contentSync(file.hash) ?? disk.read(file.path);
  }
}
