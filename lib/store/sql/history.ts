import { decodeNote } from '../../markdown/encoding';
import { foldName } from '../../markdown/paths';
import type { Actor, Keyed, Slice } from '../contract/common-types';
import type {
  FolderAct,
  KnownFile,
  Placement,
  Revision,
  StoredChange,
  TrashEntry,
  VaultHistory,
} from '../contract/history-types';
import type { VaultPath } from '../contract/vault-path';
import { inflate } from '../vault/content';
import type { Catalog } from './catalog';
import type { Database } from './database';
import { withoutNulls } from './rows';
import { cachedText } from './text-cache';

interface RevisionRow extends Omit<Revision, 'actor' | 'before' | 'isUndone'> {
  actorKind: Actor['kind'];
  actorId: string;
  actorName: string;
  beforePath: VaultPath | null;
  beforeHash: string | null;
  undoneBy: number | null;
}

type ChangeRow = Omit<StoredChange, 'folders' | 'isUndo'> & { folders: string | null; isUndo: number };

const REVISIONS = `SELECT file_id AS fileId, r.version, change_id AS changeId, at, action, r.path, r.hash, reason, run_id AS run,
  actor_kind AS actorKind, actor_id AS actorId, actor_name AS actorName, before_path AS beforePath,
  before_hash AS beforeHash, undone_by AS undoneBy FROM revisions r JOIN changes c ON c.id = change_id`;

const CHANGES =
  'SELECT id, at, actor_id AS actorId, actor_name AS actorName, reason, call_id AS call, is_undo AS isUndo, folders FROM changes';

const LATER = 'FROM revisions n WHERE n.file_id = r.file_id AND n.version > r.version';
const IS_SUPERSEDED = '(SELECT version > r.version FROM files WHERE id = r.file_id)';
/** A deleted file leaves the trash when it is restored or its content returns, not when its name is used again. */
const IN_TRASH = `action = 'delete' AND before_hash IN (SELECT hash FROM contents) AND (NOT ${IS_SUPERSEDED} OR (
  undone_by IS NULL AND NOT EXISTS (SELECT 1 ${LATER} AND n.hash = r.before_hash)
  AND (SELECT n.action = 'restore' AND n.before_path IS NULL ${LATER} ORDER BY n.version LIMIT 1) IS NOT 1))`;
/** A trash entry's id is its file's id, plus its change's id times this if the entry is superseded. */
const FILE_IDS = 100_000_000;
const TRASH_ID = `(file_id + ${IS_SUPERSEDED} * change_id * ${FILE_IDS})`;

function toChange({ folders, isUndo, ...rest }: ChangeRow): StoredChange {
  return { ...withoutNulls(rest), isUndo: isUndo === 1, folders: JSON.parse(folders ?? '[]') as FolderAct[] };
}

/** Every version of every file. Equal contents are stored once. */
export class SqliteHistory implements VaultHistory {
  constructor(
    private readonly db: Database,
    private readonly catalog: Catalog,
  ) {}

  async fileId(path: VaultPath): Promise<number | undefined> {
    const file = this.catalog.meantBy(path) ?? this.catalog.lastDeletedAt(path);
    return file?.id ?? this.trashedAt(path)[0]?.fileId;
  }

  async file(id: number): Promise<KnownFile | undefined> {
    return this.catalog.withId(id);
  }

  async revisions(fileId: number, { scope, after, limit }: Slice): Promise<Keyed<Revision>[]> {
    const prefixes = scope.map((folder) => `${foldName(folder)}/`);
    const before = Number(after?.[0] ?? Number.MAX_SAFE_INTEGER);
    const sql = `${REVISIONS} WHERE file_id = ? AND version < ? AND NOT folded ORDER BY version DESC LIMIT ?`;
    return this.db
      .all<RevisionRow>(sql, fileId, before, scope.length === 0 ? limit : -1)
      .filter(
        ({ path }) => scope.length === 0 || prefixes.some((prefix) => foldName(path).startsWith(prefix)),
      )
      .slice(0, limit)
      .map((row) => ({ row: this.toRevision(row), key: [row.version] }));
  }

  async revision(fileId: number, version: number): Promise<Revision | undefined> {
    return this.select('file_id = ? AND version = ?', fileId, version)[0];
  }

  async nextRevision(fileId: number, version: number): Promise<Revision | undefined> {
    return this.revisionAfter(fileId, version);
  }

  async firstSince(fileId: number, changeId: number): Promise<Revision | undefined> {
    return this.select('file_id = ? AND change_id >= ? ORDER BY version LIMIT 1', fileId, changeId)[0];
  }

  async firstInRun(fileId: number, run: string): Promise<Revision | undefined> {
    return this.select('file_id = ? AND run_id = ? ORDER BY version LIMIT 1', fileId, run)[0];
  }

  async linkRewritesAfter(fileId: number, version: number): Promise<Revision[]> {
    // Exclude undos and changes found on disk: they can combine a move with unrelated edits.
    const condition = `file_id = ? AND version > ? AND action = 'update' AND NOT is_undo AND actor_kind != 'disk'
      AND EXISTS (SELECT 1 FROM revisions m WHERE m.change_id = c.id AND m.action = 'move') ORDER BY version`;
    return this.select(condition, fileId, version);
  }

  async content(hash: string): Promise<Uint8Array | undefined> {
    return this.contentSync(hash);
  }

  async pathHolding(hash: string): Promise<VaultPath | undefined> {
    return this.db.get<{ path: VaultPath }>('SELECT path FROM files WHERE hash = ? AND deleted = 0', hash)
      ?.path;
  }

  async isEmpty(): Promise<boolean> {
    return !this.db.get('SELECT 1 FROM changes LIMIT 1');
  }

  async change(id: number): Promise<StoredChange | undefined> {
    return this.db.all<ChangeRow>(`${CHANGES} WHERE id = ?`, id).map(toChange)[0];
  }

  async changesOf(run: string): Promise<StoredChange[]> {
    return this.db.all<ChangeRow>(`${CHANGES} WHERE run_id = ? ORDER BY id`, run).map(toChange);
  }

  async folderChangesSince(time: number): Promise<StoredChange[]> {
    const sql = `${CHANGES} WHERE at >= ? AND folders IS NOT NULL ORDER BY id`;
    return this.db.all<ChangeRow>(sql, time).map(toChange);
  }

  async hasMovesAfter(changeId: number): Promise<boolean> {
    // A deleted file may come back at another path.
    const sql = `SELECT 1 FROM revisions
      WHERE change_id > ? AND (action = 'move' OR action = 'restore' AND before_path IS NULL) LIMIT 1`;
    return this.db.get(sql, changeId) !== undefined;
  }

  async placementsAfter(changeId: number): Promise<Placement[]> {
    const sql = `SELECT file_id AS fileId, change_id AS changeId, actor_id AS actorId, call_id AS call,
        iif(action = 'delete', r.path, before_path) AS "from", iif(action = 'delete', NULL, r.path) AS "to",
        iif(f.deleted, NULL, f.path) AS now
      FROM revisions r JOIN changes c ON c.id = change_id JOIN files f ON f.id = file_id
      WHERE change_id > ? AND action != 'update' AND (action != 'restore' OR before_path IS NULL)
      ORDER BY change_id, r.version`;
    return this.db.all<Placement>(sql, changeId).map(withoutNulls);
  }

  async revisionsOf(changeId: number): Promise<Revision[]> {
    return this.select("change_id = ? ORDER BY action = 'update', r.path, version", changeId);
  }

  async tally(run: string): Promise<{ changes: number; destroyed: number }> {
    const sql = 'SELECT count(*) AS changes, total(destroyed) AS destroyed FROM changes WHERE run_id = ?';
    return this.db.get(sql, run) ?? { changes: 0, destroyed: 0 };
  }

  async isUndone(run: string): Promise<boolean> {
    if (this.select('run_id = ? AND undone_by IS NULL LIMIT 1', run).length > 0) return false;
    const revisions = this.select('run_id = ?', run);
    return revisions.length > 0 && revisions.every(({ isUndone }) => isUndone);
  }

  async runsThatChanged(fileId: number): Promise<string[]> {
    const sql = `SELECT DISTINCT run_id FROM revisions JOIN changes ON id = change_id WHERE file_id = ? AND run_id IS NOT NULL`;
    return this.db.all<{ run_id: string }>(sql, fileId).map(({ run_id }) => run_id);
  }

  async trash({ after, limit }: Slice): Promise<Keyed<TrashEntry>[]> {
    const [time = Number.MAX_SAFE_INTEGER, id = 0] = after ?? [];
    const condition = `${IN_TRASH} AND (at, ${TRASH_ID}) < (?, ?) ORDER BY at DESC, ${TRASH_ID} DESC LIMIT ?`;
    return this.select(condition, Number(time), Number(id), limit)
      .map((deletion) => this.toTrashEntry(deletion))
      .map((entry) => ({ row: entry, key: [entry.at, entry.id] }));
  }

  async trashOf(fileId: number): Promise<TrashEntry[]> {
    const deletions = this.select(`file_id = ? AND ${IN_TRASH} ORDER BY version DESC`, fileId);
    return deletions.map((deletion) => this.toTrashEntry(deletion));
  }

  /** The deletions at a path that are in the trash, newest first. */
  trashedAt(path: VaultPath): Revision[] {
    // Revisions are not indexed by path, so search them only if a file has ever left this path.
    if (!this.db.get('SELECT 1 FROM vacated_paths WHERE path_key = ?', foldName(path))) return [];
    return this.select(`r.path = ? AND ${IN_TRASH} ORDER BY change_id DESC`, path);
  }

  async trashEntry(id: number): Promise<TrashEntry | undefined> {
    const [fileId, changeId] = [id % FILE_IDS, Math.floor(id / FILE_IDS)];
    // A file's id alone means its latest deletion, even if that was superseded after the trash was listed.
    const condition = `file_id = ? AND ? IN (0, change_id) AND ${IN_TRASH} ORDER BY version DESC LIMIT 1`;
    return this.select(condition, fileId, changeId).map((deletion) => this.toTrashEntry(deletion))[0];
  }

  revisionAfter(fileId: number, version: number): Revision | undefined {
    return this.select('file_id = ? AND version > ? ORDER BY version LIMIT 1', fileId, version)[0];
  }

  contentSync(hash: string): Uint8Array | undefined {
    const row = this.db.get<{ deflated: Buffer }>('SELECT deflated FROM contents WHERE hash = ?', hash);
    return row && inflate(row.deflated);
  }

  /** Empty for a note over the size limit, which is not stored. */
  textOf(hash: string): string {
    return cachedText(hash, () => decodeNote(this.contentSync(hash) ?? new Uint8Array()).text);
  }

  hasContent(hash: string): boolean {
    return this.db.get('SELECT 1 FROM contents WHERE hash = ?', hash) !== undefined;
  }

  keepContent(hash: string, deflated: Uint8Array): void {
    this.db.run('INSERT OR IGNORE INTO contents VALUES (?, ?)', hash, deflated);
  }

  private select(condition: string, ...parameters: (string | number)[]): Revision[] {
    return this.db
      .all<RevisionRow>(`${REVISIONS} WHERE ${condition}`, ...parameters)
      .map((row) => this.toRevision(row));
  }

  private toTrashEntry(deletion: Revision): TrashEntry {
    const { fileId, version, changeId } = deletion;
    const isSuperseded = this.catalog.withId(fileId)?.version !== version;
    const [previous] = this.select(
      `file_id = ? AND version < ? AND ${IN_TRASH} ORDER BY version DESC LIMIT 1`,
      fileId,
      version,
    );
    return {
      ...deletion,
      id: fileId + (isSuperseded ? changeId * FILE_IDS : 0),
      before: deletion.before as TrashEntry['before'],
      isSuperseded,
      previousDeletion: previous?.version ?? 0,
    };
  }

  private toRevision(row: RevisionRow): Revision {
    const { actorKind, actorId, actorName, beforePath, beforeHash, undoneBy, ...rest } = row;
    return {
      ...withoutNulls(rest),
      actor: { kind: actorKind, id: actorId, name: actorName },
      before: beforePath === null || beforeHash === null ? undefined : { path: beforePath, hash: beforeHash },
      isUndone: this.isStillUndone(row.fileId, undoneBy),
    };
  }

  /** Whether a revision is still undone. Follows the chain of undos, each of which reverses the one before. */
  private isStillUndone(fileId: number, undoneBy: number | null): boolean {
    if (undoneBy === null) return false;
    const sql = 'SELECT undone_by FROM revisions WHERE change_id = ? AND file_id = ?';
    const undo = this.db.get<{ undone_by: number | null }>(sql, undoneBy, fileId);
    return !this.isStillUndone(fileId, undo?.undone_by ?? null);
  }
}
