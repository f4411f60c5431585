import { inflateRawSync } from 'node:zlib';
import { foldName } from '../../markdown/paths';
import type {
  Actor,
  Author,
  FileEntry,
  Keyed,
  Revision,
  RevisionAction,
  Slice,
  VaultHistory,
} from '../types';
import type { VaultPath } from '../vault-path';
import type { Catalog } from './catalog';
import type { Database } from './database';

interface RevisionRow {
  version: number;
  at: number;
  action: RevisionAction;
  path: string;
  hash: string | null;
  reason: string | null;
  actor_kind: Actor['kind'];
  actor_id: string;
  actor_name: string;
}

const REVISIONS = `SELECT version, at, action, path, hash, reason, actor_kind, actor_id, actor_name
  FROM revisions JOIN changes ON changes.id = change_id WHERE file_id = ?`;

function toRevision({ actor_kind, actor_id, actor_name, hash, reason, ...rest }: RevisionRow): Revision {
  const actor = { kind: actor_kind, id: actor_id, name: actor_name };
  return { ...rest, actor, hash: hash ?? undefined, reason: reason ?? undefined };
}

/** Every version of every file. Equal contents are stored once. */
export class SqliteHistory implements VaultHistory {
  constructor(
    private readonly db: Database,
    private readonly catalog: Catalog,
  ) {}

  async fileId(path: VaultPath): Promise<number | undefined> {
    return (this.catalog.meantBy(path) ?? this.catalog.lastDeletedAt(path))?.id;
  }

  async revisions(fileId: number, { scope, after, limit }: Slice): Promise<Keyed<Revision>[]> {
    const prefixes = scope.map((folder) => `${foldName(folder)}/`);
    const before = Number(after?.[0] ?? Number.MAX_SAFE_INTEGER);
    const sql = `${REVISIONS} AND version < ? ORDER BY version DESC LIMIT ?`;
    return this.db
      .all<RevisionRow>(sql, fileId, before, scope.length === 0 ? limit : -1)
      .filter(
        ({ path }) => scope.length === 0 || prefixes.some((prefix) => foldName(path).startsWith(prefix)),
      )
      .slice(0, limit)
      .map((row) => ({ row: toRevision(row), key: [row.version] }));
  }

  async revision(fileId: number, version: number): Promise<Revision | undefined> {
    const row = this.db.get<RevisionRow>(`${REVISIONS} AND version = ?`, fileId, version);
    return row && toRevision(row);
  }

  async content(hash: string): Promise<Uint8Array | undefined> {
    return this.contentSync(hash);
  }

  async isEmpty(): Promise<boolean> {
    return !this.db.get('SELECT 1 FROM changes LIMIT 1');
  }

  contentSync(hash: string): Uint8Array | undefined {
    const row = this.db.get<{ deflated: Buffer }>('SELECT deflated FROM contents WHERE hash = ?', hash);
    return row && inflateRawSync(row.deflated);
  }

  hasContent(hash: string): boolean {
    return this.db.get('SELECT 1 FROM contents WHERE hash = ?', hash) !== undefined;
  }

  keepContent(hash: string, deflated: Uint8Array): void {
    this.db.run('INSERT OR IGNORE INTO contents VALUES (?, ?)', hash, deflated);
  }

  addChange({ actor, reason }: Author, at: number): number {
    const sql = 'INSERT INTO changes (at, actor_kind, actor_id, actor_name, reason) VALUES (?, ?, ?, ?, ?)';
    return this.db.run(sql, at, actor.kind, actor.id, actor.name, reason ?? null).id;
  }

  addRevision(changeId: number, file: FileEntry, action: RevisionAction): void {
    const hash = action === 'delete' ? null : file.hash;
    const sql =
      'INSERT INTO revisions (file_id, version, change_id, action, path, hash) VALUES (?, ?, ?, ?, ?, ?)';
    this.db.run(sql, file.id, file.version, changeId, action, file.path, hash);
  }
}
