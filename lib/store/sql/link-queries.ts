import { setImmediate as pause } from 'node:timers/promises';
import { contextOf } from '../../markdown/link-context';
import type { LinkableFile } from '../../markdown/resolve-link';
import type { Graph } from '../../shapes/finding';
import { isHeavy } from '../../workers/thresholds';
import type { Exclusion, FileEntry, Keyed, Scope, Slice } from '../contract/common-types';
import type { Backlink, LinkGraph, LinkRow } from '../contract/index-types';
import type { VaultPath } from '../contract/vault-path';
import type { Database } from './database';
import type { SqliteHistory } from './history';
import { filesWithKey } from './link-index';
import { exclusionParameters, inScope, NOT_EXCLUDED, scopeParameter } from './scope';

const LINKS = `SELECT s.path AS source, l.text, t.path AS target, l.from_offset AS offset
  FROM links l JOIN files s ON s.id = l.source_id
  LEFT JOIN files t ON t.id = l.target_id AND ${inScope('t.path_key')}`;

interface StoredLink {
  source: string;
  text: string;
  target: string | null;
  offset: number;
}

function toKeyedLink({ source, text, target, offset }: StoredLink): Keyed<LinkRow> {
  return { row: { source, text, ...(target !== null && { target }) }, key: [source, offset] };
}

export class LinkQueries implements LinkGraph {
  constructor(
    private readonly db: Database,
    private readonly history: SqliteHistory,
  ) {}

  async backlinks(file: FileEntry, { scope, after, limit }: Slice): Promise<Keyed<Backlink>[]> {
    const rows = this.db.all<{ path: string; title: string; hash: string; start: number; end: number }>(
      `SELECT f.path, n.title, f.hash, min(from_offset) AS start, to_offset AS end
       FROM links JOIN files f ON f.id = source_id JOIN notes n ON n.file_id = source_id
       WHERE target_id = :id AND source_id != :id AND f.path > :after AND ${inScope('f.path_key')}
       GROUP BY source_id ORDER BY f.path LIMIT :limit`,
      { id: file.id, scope: scopeParameter(scope), after: after?.[0] ?? '', limit },
    );
    const backlinks = [];
    let unpacked = 0;
    for (const { path, title, hash, start, end } of rows) {
      // The stored version, not the file: the offsets belong to it.
      const text = this.history.textOf(hash);
      backlinks.push({ row: { path, title, context: contextOf(text, start, end) }, key: [path] });
      // Yield to the event loop between long notes, so that other tenants are not blocked.
      if (isHeavy((unpacked += text.length))) unpacked = await pause(0);
    }
    return backlinks;
  }

  async linksFrom(file: FileEntry, { scope, after, limit }: Slice): Promise<Keyed<LinkRow>[]> {
    const sql = `${LINKS} WHERE l.source_id = :id AND l.from_offset > :after ORDER BY l.from_offset LIMIT :limit`;
    const parameters = { id: file.id, scope: scopeParameter(scope), after: after?.[1] ?? -1, limit };
    return this.db.all<StoredLink>(sql, parameters).map(toKeyedLink);
  }

  async unresolved({ scope, after, limit }: Slice): Promise<Keyed<LinkRow>[]> {
    const sql = `${LINKS} WHERE ${scope.length === 0 ? 'l.target_id' : 't.id'} IS NULL AND ${inScope('s.path_key')}
      AND (s.path, l.from_offset) > (:path, :offset) ORDER BY s.path, l.from_offset LIMIT :limit`;
    const parameters = {
      scope: scopeParameter(scope),
      path: after?.[0] ?? '',
      offset: after?.[1] ?? -1,
      limit,
    };
    return this.db.all<StoredLink>(sql, parameters).map(toKeyedLink);
  }

  async graph(scope: Scope, excluded?: Exclusion): Promise<Graph> {
    const notes = this.db.all<{ id: number; path: string; title: string }>(
      `SELECT id, path, title FROM files f JOIN notes ON file_id = id
       WHERE ${inScope('f.path_key')} AND ${NOT_EXCLUDED} ORDER BY path`,
      { scope: scopeParameter(scope), ...exclusionParameters(excluded) },
    );
    const positions = new Map(notes.map(({ id }, position) => [id, position]));
    const edges: Graph['edges'] = [];
    const sql = 'SELECT DISTINCT target_id, source_id FROM links WHERE target_id != source_id';
    for (const link of this.db.all<{ source_id: number; target_id: number }>(sql)) {
      const [source, target] = [positions.get(link.source_id), positions.get(link.target_id)];
      if (source !== undefined && target !== undefined) edges.push([source, target]);
    }
    edges.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    return { nodes: notes.map(({ path, title }) => ({ path, title })), edges };
  }

  async sourcesFor(keys: readonly string[]): Promise<VaultPath[]> {
    return this.db
      .all<{ path: VaultPath }>(
        `SELECT path FROM files WHERE id IN (
           SELECT source_id FROM links WHERE key IN (SELECT value FROM json_each(:keys)) UNION
           SELECT source_id FROM links WHERE second_key IN (SELECT value FROM json_each(:keys))
         ) ORDER BY path`,
        { keys: JSON.stringify(keys) },
      )
      .map(({ path }) => path);
  }

  async filesFor(keys: readonly string[]): Promise<LinkableFile[]> {
    const files = keys.flatMap((key) => filesWithKey(this.db, key));
    return [...new Map(files.map(({ id, ...file }) => [id, file])).values()];
  }
}
