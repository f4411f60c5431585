import { ancestorsOf } from '../markdown/paths';
import type { FileKind, VaultEvent } from '../shapes/vault';
import type { Content, ReadNote } from './content';
import type { VaultParts } from './parts';
import type { FileRow } from './sql/catalog';
import { LinkUpdate } from './sql/link-index';
import type { Author, RevisionAction } from './types';
import type { VaultPath } from './vault-path';

/** Past this many changes at once, listeners are told to fetch afresh. */
const MOST_EVENTS = 50;

type ChangeEvent = Extract<VaultEvent, { type: 'change' }>;

/** Records one change, whoever made it: versions, history, index rows and events together. */
export class Recorder {
  /** The new version of each file touched, by its path. */
  readonly versions = new Map<string, number>();
  private readonly at = Date.now();
  private readonly links: LinkUpdate;
  private readonly events: VaultEvent[] = [];
  private changeId: number | undefined;

  private constructor(
    private readonly parts: VaultParts,
    private readonly author: Author,
  ) {
    this.links = new LinkUpdate(parts.db);
  }

  /** Runs `work` in one transaction and then publishes its events. The write lock must be held. */
  static record(parts: VaultParts, author: Author, work: (recorder: Recorder) => void): Recorder {
    const recorder = new Recorder(parts, author);
    parts.db.transaction(() => {
      work(recorder);
      recorder.finish();
    });
    parts.events.deliver();
    return recorder;
  }

  put(
    path: VaultPath,
    content: Content,
    file: { stamp: string; created?: number; updated?: number; restores?: boolean },
  ): void {
    const { catalog, history } = this.parts;
    const { stamp, updated = this.at, created = updated } = file;
    const before = catalog.at(path);
    const after = before
      ? catalog.update(before, { ...content, stamp }, updated)
      : catalog.create(path, { ...content, stamp }, created, updated);
    if (content.deflated) history.keepContent(content.hash, content.deflated);
    if (!before) this.addAncestors(path);
    this.index(after, content.note, !before);
    const action = before ? 'update' : 'create';
    this.revise(after, file.restores ? 'restore' : action, { action });
  }

  /** `note` is the text as read at its new path, where it may have another title. */
  move(file: FileRow, to: VaultPath, stamp: string, note: ReadNote | undefined): void {
    const after = this.parts.catalog.move(file, to, stamp);
    this.addAncestors(to);
    this.index(after, note, true);
    this.revise(after, 'move', { action: 'move', old_path: file.path });
  }

  delete(file: FileRow): void {
    this.parts.notes.remove(file);
    this.links.remove(file);
    this.revise(this.parts.catalog.delete(file, this.at), 'delete', { action: 'delete' });
  }

  /** Derives a file's index rows again without making a version. */
  index(file: FileRow, note: ReadNote | undefined, isNewPath: boolean): void {
    const renamed = note !== undefined && this.parts.notes.put(file, note);
    if (isNewPath || renamed) this.links.setNames(file, note?.parsed);
    if (note) this.links.setLinks(file, note.parsed.links);
  }

  addFolder(path: string): void {
    if (this.parts.catalog.addFolder(path)) this.announce('folder', path, { action: 'create' });
  }

  addAncestors(path: string): void {
    for (const folder of ancestorsOf(path)) this.addFolder(folder);
  }

  removeFolder(path: string): void {
    if (this.parts.catalog.removeFolder(path)) this.announce('folder', path, { action: 'delete' });
  }

  moveFolder(from: VaultPath, to: VaultPath): void {
    const { catalog } = this.parts;
    this.addAncestors(to);
    for (const folder of catalog.foldersFrom(from)) {
      catalog.removeFolder(folder);
      catalog.addFolder(to + folder.slice(from.length));
    }
    this.announce('folder', to, { action: 'move', old_path: from });
  }

  private revise(
    file: FileRow,
    action: RevisionAction,
    event: Pick<ChangeEvent, 'action' | 'old_path'>,
  ): void {
    this.changeId ??= this.parts.history.addChange(this.author, this.at);
    this.parts.history.addRevision(this.changeId, file, action);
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
    if (this.changeId !== undefined) this.parts.status.markUpdated(this.at);
    // A moved folder is always named, since open tabs must follow it.
    const isFolderMove = (event: VaultEvent): boolean =>
      event.type === 'change' && event.kind === 'folder' && event.action === 'move';
    const events: VaultEvent[] =
      this.events.length > MOST_EVENTS
        ? [...this.events.filter(isFolderMove), { type: 'refresh' }]
        : this.events;
    for (const event of events) this.parts.events.append(event);
  }
}
