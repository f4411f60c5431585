import { ancestorsOf, folderOf } from '../../markdown/paths';
import type { FileKind, VaultEvent } from '../../shapes/vault';
import type { FolderAct, RevisionAction, RevisionKey } from '../contract/history-types';
import type { VaultPath } from '../contract/vault-path';
import type { Author } from '../contract/writer-types';
import type { FileRow } from '../sql/catalog';
import { LinkUpdate } from '../sql/link-index';
import { RevisionLog } from '../sql/revision-log';
import type { Content, ReadNote } from '../vault/content';
import type { VaultHandles } from '../vault/handles';

/** A change with more events than this is announced as one `refresh`. */
const MOST_EVENTS = 50;

type ChangeEvent = Extract<VaultEvent, { type: 'change' }>;

function summarize(events: readonly ChangeEvent[]): VaultEvent[] {
  const folders = events.flatMap(({ kind, path, old_path = path }) =>
    kind === 'folder' ? [path, old_path] : [folderOf(path), folderOf(old_path)],
  );
  // A moved folder is always named, since open tabs must follow it.
  const folderMoves = events.filter(({ kind, action }) => kind === 'folder' && action === 'move');
  return [...folderMoves, { type: 'refresh', within: [...new Set(folders)] }];
}

/** Records one change, whoever made it: versions, history, index rows and events together. */
export class Recorder {
  /** The new version of each file touched, by its path. */
  readonly versions = new Map<string, number>();
  private readonly at = Date.now();
  private readonly links: LinkUpdate;
  private readonly events: ChangeEvent[] = [];
  private readonly folderActs: FolderAct[] = [];
  /** By file id. Written last and together: FTS5 starts a new segment whenever another table's trigger runs. */
  private readonly searchRows = new Map<number, () => void>();
  private readonly log: RevisionLog;

  private constructor(
    private readonly handles: VaultHandles,
    private readonly author: Author,
  ) {
    this.links = new LinkUpdate(handles.db);
    this.log = new RevisionLog(handles.db, author, this.at);
  }

  /** Runs `work` in one transaction and then publishes its events. The write lock must be held. */
  static record(handles: VaultHandles, author: Author, work: (recorder: Recorder) => void): Recorder {
    const recorder = new Recorder(handles, author);
    handles.db.transaction(() => {
      work(recorder);
      recorder.finish();
    });
    handles.events.deliver();
    return recorder;
  }

  put(
    path: VaultPath,
    content: Content,
    file: {
      stamp: string;
      created?: number;
      updated?: number;
      restores?: boolean;
      revives?: number;
      recovers?: RevisionKey;
    },
  ): void {
    const { catalog, history } = this.handles;
    const { stamp, updated = this.at, created = updated } = file;
    const before = catalog.at(path);
    const after = before
      ? catalog.update(before, { ...content, stamp }, updated)
      : catalog.create(path, { ...content, stamp }, created, updated, file.revives);
    if (content.deflated) history.keepContent(content.hash, content.deflated);
    if (!before) this.addAncestors(path);
    this.index(after, content.note, !before);
    const action = before ? 'update' : 'create';
    this.revise(after, before, file.restores ? 'restore' : action, { action });
    const recovered =
      file.recovers ??
      (file.restores && !before && file.revives === undefined
        ? history.trashedAt(path).find((deletion) => deletion.before?.hash === content.hash)
        : undefined);
    if (recovered) this.log.markUndone(recovered);
  }

  /** `note` is the text as read at its new path, where it may have another title. */
  move(file: FileRow, to: VaultPath, stamp: string, note: ReadNote | undefined): void {
    const after = this.handles.catalog.move(file, to, stamp);
    this.addAncestors(to);
    this.index(after, note, true);
    this.revise(after, file, 'move', { action: 'move', old_path: file.path });
  }

  delete(file: FileRow): void {
    this.handles.notes.remove(file);
    this.searchRows.set(file.id, () => this.handles.search.remove(file));
    this.links.remove(file);
    this.revise(this.handles.catalog.delete(file, this.at), file, 'delete', { action: 'delete' });
  }

  /** Derives a file's index rows again without making a version. */
  index(file: FileRow, note: ReadNote | undefined, isNewPath: boolean): void {
    const renamed = note !== undefined && this.handles.notes.put(file, note);
    if (isNewPath || renamed) this.links.setNames(file, note?.parsed);
    if (!note) return;
    this.links.setLinks(file, note.parsed.links, isNewPath);
    this.searchRows.set(file.id, () => this.handles.search.put(file, note));
  }

  addFolder(path: string): void {
    if (!this.handles.catalog.addFolder(path)) return;
    this.folderActs.push({ to: path as VaultPath });
    this.announce('folder', path, { action: 'create' });
  }

  addAncestors(path: string): void {
    for (const folder of ancestorsOf(path)) this.addFolder(folder);
  }

  removeFolder(path: string): void {
    if (!this.handles.catalog.removeFolder(path)) return;
    this.folderActs.push({ from: path as VaultPath });
    this.announce('folder', path, { action: 'delete' });
  }

  moveFolder(from: VaultPath, to: VaultPath): void {
    const { catalog } = this.handles;
    this.addAncestors(to);
    for (const folder of catalog.foldersFrom(from)) {
      catalog.removeFolder(folder);
      const moved = (to + folder.slice(from.length)) as VaultPath;
      catalog.addFolder(moved);
      this.folderActs.push({ from: folder, to: moved });
    }
    this.announce('folder', to, { action: 'move', old_path: from });
  }

  /** Records that hidden files moved between two folders, so that an undo moves them back. */
  noteUnlistedMove(from: VaultPath, to: VaultPath): void {
    this.folderActs.push({ from, to });
  }

  private revise(
    file: FileRow,
    before: FileRow | undefined,
    action: RevisionAction,
    event: Pick<ChangeEvent, 'action' | 'old_path'>,
  ): void {
    this.log.add(file, action, before);
    this.versions.set(file.path, file.version);
    this.announce(file.kind, file.path, { ...event, version: file.version });
  }

  private announce(
    kind: FileKind,
    path: string,
    rest: Pick<ChangeEvent, 'action' | 'old_path' | 'version'>,
  ): void {
    this.events.push({ type: 'change', kind, path, actor: this.author.actor.name, ...rest });
  }

  private finish(): void {
    this.links.finish();
    const { actor, undoes = [], accepts } = this.author;
    if (!this.log.isEmpty) this.handles.status.markUpdated(this.at);
    if (this.folderActs.length > 0 && actor.kind !== 'disk') this.log.addFolderActs(this.folderActs);
    for (const revision of undoes) this.log.markUndone(revision);
    if (accepts) {
      const file = this.handles.catalog.at(accepts.path);
      if (file) this.handles.proposals.attach(accepts.id, file.id);
      this.handles.proposals.decide({
        ...accepts,
        status: 'accepted',
        version: this.versions.get(accepts.path),
      });
      this.handles.events.append({ type: 'review' });
    }
    const events = this.events.length > MOST_EVENTS ? summarize(this.events) : this.events;
    for (const event of events) this.handles.events.append(event);
    for (const [, write] of [...this.searchRows].sort(([a], [b]) => a - b)) write();
  }
}
