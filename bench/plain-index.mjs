// The yardstick for a first index: read, parse, insert into FTS5, and nothing else. Prints its milliseconds.
import { GFM, parser } from '@lezer/markdown';
import Sqlite from 'better-sqlite3';
import { parseDocument } from 'yaml';
import { readNotes } from './vaults.mjs';

const [folder, file] = process.argv.slice(2);
const start = performance.now();
const markdown = parser.configure(GFM);
const db = new Sqlite(file);
db.pragma('journal_mode = WAL');
db.exec(
  "CREATE VIRTUAL TABLE notes USING fts5 (path, body, tokenize = 'porter unicode61 remove_diacritics 2')",
);
const insert = db.prepare('INSERT INTO notes VALUES (?, ?)');
db.transaction(() => {
  for (const [path, text] of readNotes(folder)) {
    const [frontmatter = '', yaml] = /^---\r?\n([^]*?)\r?\n---/.exec(text) ?? [];
    if (yaml) parseDocument(yaml);
    markdown.parse(text.slice(frontmatter.length));
    insert.run(path, text);
  }
})();
db.close();
console.log(performance.now() - start);
