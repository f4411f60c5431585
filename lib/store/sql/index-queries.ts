import { foldName, nameOf, withoutNoteExtension } from '../../markdown/paths';
import type { Query } from '../../markdown/search/query';
import type { Tree } from '../../shapes/finding';
import type { FileEntry, Keyed, Scope, Slice } from '../contract/common-types';
import type {
  ListedFile,
  ListedNote,
  Mention,
  NoteOrder,
  PatternMatches,
  PropertyUse,
  SearchHit,
  ValueUse,
  VaultIndex,
} from '../contract/index-types';
import type { VaultPath } from '../contract/vault-path';
import type { SearchIndex } from '../search/search-index';
import type { Database } from './database';
import { propertyUses, valueUses } from './property-queries';
import { below, exclusionParameters, inScope, NOT_EXCLUDED, scopeParameter } from './scope';

const ORDERS: Record<NoteOrder, { column: string; direction: 'ASC' | 'DESC' }> = {
  path: { column: 'f.path_key', direction: 'ASC' },
  title: { column: 'n.title COLLATE NOCASE', direction: 'ASC' },
  modified: { column: 'f.updated', direction: 'DESC' },
  created: { column: 'f.created', direction: 'DESC' },
};

const VISIBLE = `f.deleted = 0 AND ${inScope('f.path_key')}`;
const IN_FOLDER = below('f.path_key', ':folder');
const TAGGED = `f.id IN (SELECT file_id FROM tags WHERE tag_key = :tag OR ${below('tag_key', ':tag')})`;

export class IndexQueries implements VaultIndex {
  constructor(
    private readonly db: Database,
    private readonly searchIndex: SearchIndex,
  ) {}

  async notes(
    { folder = '', tag = '', order }: { folder?: string; tag?: string; order: NoteOrder },
    { scope, after, limit }: Slice,
  ): Promise<Keyed<ListedNote>[]> {
    const { column, direction } = ORDERS[order];
    const isAfter = `(${column}, f.path) ${direction === 'ASC' ? '>' : '<'} (:position, :path)`;
    const conditions = [VISIBLE, folder && IN_FOLDER, tag && TAGGED, after && isAfter].filter(Boolean);
    return this.db
      .all<ListedNote & { position: string | number }>(
        `SELECT f.path, n.title, f.version, f.updated, ${column} AS position FROM files f JOIN notes n ON n.file_id = f.id
         WHERE ${conditions.join(' AND ')} ORDER BY ${column} ${direction}, f.path ${direction} LIMIT :limit`,
        {
          scope: scopeParameter(scope),
          folder: foldName(folder),
          tag: foldName(tag),
          position: after?.[0] ?? null,
          path: after?.[1] ?? null,
          limit,
        },
      )
      .map(({ position, ...row }) => ({ row, key: [position, row.path] }));
  }

  async attachments(
    folder: string | undefined,
    { scope, after, limit }: Slice,
  ): Promise<Keyed<ListedFile>[]> {
    return this.db
      .all<ListedFile>(
        `SELECT path, size, version, updated FROM files f
         WHERE ${VISIBLE} AND kind = 'attachment' AND (:folder = '' OR ${IN_FOLDER}) AND path > :after
         ORDER BY path LIMIT :limit`,
        { scope: scopeParameter(scope), folder: foldName(folder ?? ''), after: after?.[0] ?? '', limit },
      )
      .map((row) => ({ row, key: [row.path] }));
  }

  async canvases(): Promise<VaultPath[]> {
    const sql = "SELECT path FROM files WHERE deleted = 0 AND path LIKE '%.canvas'";
    return this.db.all<{ path: VaultPath }>(sql).map(({ path }) => path);
  }

  async tags({ scope, excluded, after, limit }: Slice): Promise<Keyed<{ tag: string; count: number }>[]> {
    // With min(), SQLite takes `tag` from the oldest file: the first spelling wins.
    return this.db
      .all<{ tag_key: string; tag: string; count: number }>(
        `SELECT tag_key, tag, count(*) AS count, min(file_id) FROM tags JOIN files f ON f.id = file_id
         WHERE tag_key > :after AND ${VISIBLE} AND ${NOT_EXCLUDED}
         GROUP BY tag_key ORDER BY tag_key LIMIT :limit`,
        { scope: scopeParameter(scope), ...exclusionParameters(excluded), after: after?.[0] ?? '', limit },
      )
      .map(({ tag_key, tag, count }) => ({ row: { tag, count }, key: [tag_key] }));
  }

  async properties(slice: Slice): Promise<Keyed<PropertyUse>[]> {
    return propertyUses(this.db, slice);
  }

  async propertyValues(name: string, slice: Slice): Promise<Keyed<ValueUse>[]> {
    return valueUses(this.db, name, slice);
  }

  async tree(scope: Scope): Promise<Tree> {
    const parameters = { scope: scopeParameter(scope) };
    const files = this.db.all<{ path: string; title: string | null; aliases: string | null }>(
      `SELECT path, title, nullif(aliases, '[]') AS aliases FROM files f LEFT JOIN notes ON file_id = f.id
       WHERE ${VISIBLE} ORDER BY path`,
      parameters,
    );
    const folders = this.db.all<{ path: string }>(
      `SELECT path FROM folders f WHERE ${inScope("f.path_key || '/'")} ORDER BY path`,
      parameters,
    );
    return {
      files: files.map(({ path, title, aliases }) => ({
        path,
        ...(title !== null && title !== withoutNoteExtension(nameOf(path)) && { title }),
        ...(aliases !== null && { aliases: JSON.parse(aliases) as string[] }),
      })),
      folders: folders.map(({ path }) => path),
    };
  }

  async paths(scope: Scope): Promise<string[]> {
    const sql = `SELECT path FROM files f WHERE ${VISIBLE} ORDER BY path`;
    return this.db.all<{ path: string }>(sql, { scope: scopeParameter(scope) }).map(({ path }) => path);
  }

  async matching(patterns: readonly string[]): Promise<PatternMatches> {
    return this.searchIndex.patterns.match(patterns, await this.paths([]));
  }

  search(query: string | Query, slice: Slice): Promise<Keyed<SearchHit>[]> {
    return this.searchIndex.query(query, slice);
  }

  mentions(file: FileEntry, slice: Slice): Promise<Keyed<Mention>[]> {
    return this.searchIndex.mentions(file, slice);
  }
}
