import type { ParsedNote } from '../../markdown/parse-note';
import { folderOf } from '../../markdown/paths';
import { fileKeys, type LinkableFile, linkKeys, resolveLink } from '../../markdown/resolve-link';
import type { FileEntry } from '../contract/common-types';
import type { Database } from './database';

export type Candidate = LinkableFile & { id: number };

interface StoredLink {
  id: number;
  source: string;
  text: string;
  target_id: number | null;
}

interface Resolution {
  keys: ReturnType<typeof linkKeys>;
  target: number | null;
}

export function filesWithKey(db: Database, key: string): Candidate[] {
  return db
    .all<{ id: number; path: string; title: string | null; aliases: string | null }>(
      `SELECT f.id, f.path, n.title, n.aliases FROM file_keys k
       JOIN files f ON f.id = k.file_id LEFT JOIN notes n ON n.file_id = k.file_id WHERE k.key = ?`,
      key,
    )
    .map(({ id, path, title, aliases }) => ({
      id,
      path,
      title: title ?? undefined,
      aliases: aliases ? (JSON.parse(aliases) as string[]) : undefined,
    }));
}

/**
 * Keeps the link graph current through one transaction. Links are resolved at its end, when all
 * names are known, and only those that are new or share a key with a name that changed.
 */
export class LinkUpdate {
  private readonly changedKeys = new Set<string>();
  private readonly newLinks = new Map<number, { source: string; links: ParsedNote['links'] }>();
  private readonly candidates = new Map<string, Candidate[]>();
  /** By the source's folder and the link's text, which are all that resolving depends on. */
  private readonly resolutions = new Map<string, Resolution>();

  constructor(private readonly db: Database) {}

  setNames(file: FileEntry, note?: ParsedNote): void {
    this.removeNames(file);
    for (const key of new Set(fileKeys({ path: file.path, title: note?.title, aliases: note?.aliases }))) {
      this.db.run('INSERT INTO file_keys VALUES (?, ?)', key, file.id);
      this.changedKeys.add(key);
    }
  }

  /** Existing links keep their rows and resolved targets, unless the note has moved. */
  setLinks(file: FileEntry, links: ParsedNote['links'], isNewPath: boolean): void {
    // Keep the first link to each target. Links within the note have an empty target and are not stored.
    const wanted = new Map(links.toReversed().map((link) => [link.target, link]));
    wanted.delete('');
    const sql = 'SELECT id, text, from_offset AS "from", to_offset AS "to" FROM links WHERE source_id = ?';
    for (const row of this.db.all<{ id: number; text: string; from: number; to: number }>(sql, file.id)) {
      const link = isNewPath ? undefined : wanted.get(row.text);
      if (!link) this.db.run('DELETE FROM links WHERE id = ?', row.id);
      else if (link.from !== row.from || link.to !== row.to)
        this.db.run(
          'UPDATE links SET from_offset = ?, to_offset = ? WHERE id = ?',
          link.from,
          link.to,
          row.id,
        );
      if (link) wanted.delete(row.text);
    }
    this.newLinks.set(file.id, { source: file.path, links: [...wanted.values()] });
  }

  remove(file: FileEntry): void {
    this.removeNames(file);
    this.setLinks(file, [], true);
  }

  finish(): void {
    for (const key of this.changedKeys) this.resolveAgain(key);
    for (const [sourceId, { source, links }] of this.newLinks) {
      for (const { target: text, from, to } of links) {
        const { keys, target } = this.resolve(source, text);
        this.db.run(
          `INSERT INTO links (source_id, text, from_offset, to_offset, key, second_key, target_id)
           VALUES (?, ?, ?, ?, ?, ?, ?)`,
          ...[sourceId, text, from, to, keys[0], keys[1] ?? null, target],
        );
      }
    }
  }

  private removeNames(file: FileEntry): void {
    const removed = this.db.all<{ key: string }>(
      'DELETE FROM file_keys WHERE file_id = ? RETURNING key',
      file.id,
    );
    for (const { key } of removed) this.changedKeys.add(key);
  }

  private resolveAgain(key: string): void {
    const links = this.db.all<StoredLink>(
      `SELECT l.id, f.path AS source, text, target_id FROM links l JOIN files f ON f.id = source_id
       WHERE key = :key OR second_key = :key`,
      { key },
    );
    for (const link of links) {
      const { target } = this.resolve(link.source, link.text);
      if (target !== link.target_id)
        this.db.run('UPDATE links SET target_id = ? WHERE id = ?', target, link.id);
    }
  }

  private resolve(source: string, text: string): Resolution {
    const place = `${folderOf(source)}\0${text}`;
    let resolution = this.resolutions.get(place);
    if (resolution) return resolution;
    const keys = linkKeys(text);
    const candidates = keys.flatMap((key) => this.candidatesFor(key));
    const target = candidates.length === 0 ? undefined : resolveLink(text, source, candidates);
    this.resolutions.set(place, (resolution = { keys, target: target?.id ?? null }));
    return resolution;
  }

  private candidatesFor(key: string): Candidate[] {
    let files = this.candidates.get(key);
    if (!files) this.candidates.set(key, (files = filesWithKey(this.db, key)));
    return files;
  }
}
