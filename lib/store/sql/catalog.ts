import { foldName, isNotePath } from '../../markdown/paths';
import type { FileEntry } from '../contract/common-types';
import type { KnownFile } from '../contract/history-types';
import type { VaultPath } from '../contract/vault-path';
import type { VersionMarks } from '../vault/version-marks';
import type { Database } from './database';
import { below } from './scope';
import { wasFileBeside, wasFolderBeside } from './twins';

export interface FileRow extends FileEntry {
  stamp: string;
}

export interface Fingerprint {
  hash: string;
  size: number;
  stamp: string;
}

const COLUMNS = 'id, path, kind, version, hash, size, stamp, created, updated';
const FILES = `SELECT ${COLUMNS} FROM files`;

const MOST_TWINS = 1000;

const FOR_READING = {
  next(): never {
    throw new Error('This catalog was opened for reading');
  },
};

/** Which files and folders exist, and at which version. */
export class Catalog {
  constructor(
    private readonly db: Database,
    private readonly marks: Pick<VersionMarks, 'next'> = FOR_READING,
  ) {}

  at(path: string): FileRow | undefined {
    return this.db.get(`${FILES} WHERE path = ? AND deleted = 0`, path);
  }

  withId(id: number): (FileRow & KnownFile) | undefined {
    const row = this.db.get<FileRow & { deleted: number }>(
      `SELECT ${COLUMNS}, deleted FROM files WHERE id = ?`,
      id,
    );
    return row && { ...row, isDeleted: row.deleted === 1 };
  }

  /** The file at this exact path, or else one whose path differs only in case or Unicode form (see twins.ts). */
  meantBy(path: string): FileRow | undefined {
    const sql = `${FILES} WHERE path_key = ? AND deleted = 0 ORDER BY path`;
    const file = this.at(path) ?? this.db.get<FileRow>(sql, foldName(path));
    return file && (file.path === path || !wasFileBeside(this.db, path, file.id)) ? file : undefined;
  }

  /** The files and folders at this path in any case or Unicode form, even those that `meantBy` would reject. */
  spellingsOf(path: string): string[] {
    const sql = `SELECT path FROM files WHERE path_key = :key AND deleted = 0
      UNION ALL SELECT path FROM folders WHERE path_key = :key`;
    return this.db.all<{ path: string }>(sql, { key: foldName(path) }).map((row) => row.path);
  }

  lastDeletedAt(path: string): FileRow | undefined {
    const sql = `${FILES} WHERE path_key = ? AND deleted = 1 ORDER BY path = ? DESC, version DESC`;
    return this.db.get(sql, foldName(path), path);
  }

  /** Returns at most `MOST_TWINS` files, since thousands can be empty or copies of one template. */
  withContents(hashes: readonly string[]): FileRow[] {
    const sql = `${FILES} WHERE deleted = 0 AND hash IN (SELECT value FROM json_each(?)) LIMIT ?`;
    return this.db.all(sql, JSON.stringify(hashes), MOST_TWINS);
  }

  /** The files with any of these link lookup keys, up to `MOST_TWINS`. */
  withKeys(keys: readonly string[]): FileRow[] {
    const sql = `${FILES} WHERE deleted = 0 AND id IN
      (SELECT file_id FROM file_keys WHERE key IN (SELECT value FROM json_each(?)) LIMIT ?)`;
    return this.db.all(sql, JSON.stringify(keys), MOST_TWINS);
  }

  holdsMoreThan(folder: string, count: number): boolean {
    const within = folder === '' ? 'true' : below('path', ':folder');
    const sql = `SELECT 1 FROM files WHERE deleted = 0 AND ${within} LIMIT 1 OFFSET :count`;
    return this.db.get(sql, { folder, count }) !== undefined;
  }

  filesBelow(folder: string): FileRow[] {
    if (folder === '') return this.db.all(`${FILES} WHERE deleted = 0`);
    return this.db.all(`${FILES} WHERE deleted = 0 AND ${below('path', ':folder')} ORDER BY path`, {
      folder,
    });
  }

  /** A file created where one was deleted continues that file's history, unless `revives` names another file. */
  create(path: VaultPath, content: Fingerprint, created: number, updated: number, revives?: number): FileRow {
    const kind = isNotePath(path) ? 'note' : 'attachment';
    const revived = revives === undefined ? undefined : this.withId(revives);
    const version = this.marks.next(Math.max(this.lastVersionAt(path), revived?.version ?? 0));
    const { hash, size, stamp } = content;
    const earlier = revived ?? (version > 1 ? this.lastDeletedAt(path) : undefined);
    if (earlier) return this.save({ ...earlier, path, version, hash, size, stamp, updated });

    const row = { path, kind, version, hash, size, stamp, created, updated } as const;
    const { id } = this.db.run(
      `INSERT INTO files (path, path_key, kind, version, hash, size, stamp, created, updated)
       VALUES (:path, :key, :kind, :version, :hash, :size, :stamp, :created, :updated)`,
      { ...row, key: foldName(path) },
    );
    return { id, ...row };
  }

  update(file: FileRow, { hash, size, stamp }: Fingerprint, updated: number): FileRow {
    return this.save({ ...file, hash, size, stamp, updated, version: this.marks.next(file.version) });
  }

  move(file: FileRow, path: VaultPath, stamp: string): FileRow {
    const version = this.marks.next(Math.max(file.version, this.lastVersionAt(path)));
    this.vacate(file);
    return this.save({ ...file, path, stamp, version });
  }

  /** Frees a file's path until `move`, in the same transaction, gives it another. */
  lift(file: FileRow): void {
    this.vacate(file);
    this.db.run("UPDATE files SET path = '/' || id, path_key = '/' || id WHERE id = ?", file.id);
  }

  delete(file: FileRow, updated: number): FileRow {
    const gone = { ...file, version: this.marks.next(file.version), updated };
    this.vacate(gone);
    this.db.run(
      'UPDATE files SET deleted = 1, version = ?, updated = ? WHERE id = ?',
      gone.version,
      updated,
      file.id,
    );
    return gone;
  }

  restamp(file: FileRow, stamp: string): void {
    this.db.run('UPDATE files SET stamp = ? WHERE id = ?', stamp, file.id);
  }

  folderMeantBy(path: string): VaultPath | undefined {
    const folder = this.db.get<{ path: VaultPath }>(
      'SELECT path FROM folders WHERE path_key = ? ORDER BY path = ? DESC, path',
      foldName(path),
      path,
    )?.path;
    return folder && (folder === path || !wasFolderBeside(this.db, path, folder)) ? folder : undefined;
  }

  /** The folder itself, if it is known, and all below it, outermost first. */
  foldersFrom(folder: string): VaultPath[] {
    const within = folder === '' ? 'true' : `path = :folder OR ${below('path', ':folder')}`;
    const sql = `SELECT path FROM folders WHERE ${within} ORDER BY path`;
    return this.db.all<{ path: VaultPath }>(sql, { folder }).map(({ path }) => path);
  }

  /** Returns whether the folder is new. */
  addFolder(path: string): boolean {
    return this.db.run('INSERT OR IGNORE INTO folders VALUES (?, ?)', path, foldName(path)).changes > 0;
  }

  removeFolder(path: string): boolean {
    return this.db.run('DELETE FROM folders WHERE path = ?', path).changes > 0;
  }

  private save(file: FileRow): FileRow {
    const { id, path, version, hash, size, stamp, updated } = file;
    this.db.run(
      `UPDATE files SET path = :path, path_key = :key, version = :version, hash = :hash, size = :size,
         stamp = :stamp, updated = :updated, deleted = 0 WHERE id = :id`,
      { id, path, key: foldName(path), version, hash, size, stamp, updated },
    );
    return file;
  }

  private lastVersionAt(path: string): number {
    const sql = 'SELECT version FROM vacated_paths WHERE path_key = ?';
    return this.db.get<{ version: number }>(sql, foldName(path))?.version ?? 0;
  }

  private vacate(file: FileRow): void {
    this.db.run(
      'INSERT INTO vacated_paths VALUES (?, ?) ON CONFLICT DO UPDATE SET version = max(version, excluded.version)',
      foldName(file.path),
      file.version,
    );
  }
}
