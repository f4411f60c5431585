import { posix } from 'node:path';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadConfig } from '../config';
import { isTephraError } from '../errors';
import { parseVaultPath } from '../store/contract/vault-path';
import { requiredWords } from '../store/search/expression';
import { parseNote } from './parse-note';
import { encodePath, foldName } from './paths';
import { readProperties, setProperties } from './properties';
import { createLinkResolver } from './resolve-link';
import { rewriteLinks } from './rewrite-links';
import { createMatcher } from './search/match-note';
import { parseQuery } from './search/parse-query';
import { parsePlainQuery } from './search/plain-query';
import { findSection, outlineOf } from './sections';

const RUNS = { seed: Number(process.env.SEED ?? 8), numRuns: Number(process.env.RUNS ?? 400) };
const ODD = ['\r\n', '\r', '\t', '\0', '\u00a0', '\u2028', '\ufeff', 'e\u0301', 'İ', 'ß', '図書', '🌋', '\\'];

/** Mostly a parser's own tokens in any order, since random characters seldom get past its first step. */
function soup(tokens, maxLength = 30) {
  const piece = fc.oneof(
    { weight: 16, arbitrary: fc.constantFrom(...tokens) },
    { weight: 2, arbitrary: fc.constantFrom(...ODD) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
  );
  return fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(''));
}

/** A refusal in words is a right answer, and any other exception is a fault. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!isTephraError(error)) throw error;
    return undefined;
  }
}

const fuzz = (...inputsAndCheck) => fc.assert(fc.property(...inputsAndCheck), RUNS);

it('reads any query, and hands SQLite only what it accepts', () => {
  const search = new Sqlite(':memory:')
    .exec("CREATE VIRTUAL TABLE t USING fts5 (body, tokenize = 'porter ascii')")
    .prepare('SELECT * FROM t WHERE t MATCH ?');
  const note = {
    ...{ path: 'a/tea.md', names: () => 'tea', tags: () => ['tea'], has: () => true },
    ...{ metadata: () => ({ a: [1, 'tea', null] }), body: () => '# a\n- [ ] tea' },
  };
  const operators = [
    'tag:',
    'path:',
    'file:',
    'line:',
    'section:',
    'task:',
    'match-case:',
    ' OR ',
    ' AND ',
    'NEAR',
  ];
  fuzz(soup([...operators, ...'()[]"“”/-*:#<>=^ a1', ' ', 'tea', '[a:', '"a b"', '/a+/'], 10), (text) => {
    const parsed = parseQuery(text, 32);
    for (const { words } of parsePlainQuery(text).all) search.all(`"${words.join(' ')}"`);
    if (parsed.kind !== 'strict') return;
    expect(createMatcher(parsed.query)(note)).toBeTypeOf('boolean');
    search.all(requiredWords(parsed.query) ?? 'a');
  });
});

it('splices a property in, and changes no other property and none of the body', () => {
  const value = soup(
    [...'ab1 #:,-[]{}"\'|>&*!?', 'null', '&x ', '*x', '\n  ', '\n  - ', '\n  c: ', '{{date}}'],
    4,
  );
  const line = fc.tuple(fc.constantFrom('a: ', 'b: ', '"c": ', 'd:', '# ', '? ', '', '__proto__: '), value);
  const yaml = fc
    .array(line, { maxLength: 4 })
    .map((lines) => lines.map((parts) => `${parts.join('')}\n`).join(''));
  const name = fc.oneof(fc.constantFrom('a', 'b', 'c', 'd'), value);
  fuzz(yaml, name, fc.oneof(value, fc.jsonValue({ maxDepth: 2 })), (source, key, given) => {
    const text = `---\n${source}---\nBody\n---\n`;
    const [before, wanted] = [readProperties(text), JSON.parse(JSON.stringify(given))];
    const result = unlessRefused(() => setProperties(text, { [key]: wanted }));
    if (result === undefined) return;
    const after = readProperties(result);
    const others = ({ metadata }) =>
      JSON.stringify(Object.entries(metadata).filter(([other]) => other !== key));
    expect(after.warnings).toEqual([]);
    expect(result.slice(after.bodyOffset)).toBe(text.slice(before.bodyOffset));
    expect(others(after)).toBe(others(before));
    expect(Object.hasOwn(after.metadata, key) ? after.metadata[key] : null).toEqual(wanted);
    expect(setProperties(result, { [key]: wanted })).toBe(result);
  });
});

const markdown = soup([
  ...[
    '[[Tea]]',
    '![[Tea#a|b]]',
    '[a](Tea.md)',
    '[r]: Tea.md',
    '[[',
    ']]',
    '](',
    'Tea',
    '%%',
    '%20',
    '```',
    '$$',
  ],
  ...[
    '\n',
    '\n\n',
    '\n# ',
    '\n- ',
    '\n> ',
    '\n---\n',
    '\n|-|\n',
    'a: ',
    '<!--',
    '-->',
    '&amp;',
    ...'[]()<>|#^!`$*" a',
  ],
]);

it('finds links and sections that lie within any text', () => {
  fuzz(markdown, (text) => {
    for (const { from, to } of parseNote('a.md', text).links)
      expect(0 <= from && from < to && to <= text.length).toBe(true);
    const starts = outlineOf(text).map(({ section }) => findSection(text, section).from);
    expect(starts).toEqual([...new Set(starts)].sort((a, b) => a - b));
  });
});

it('keeps every link on its file through a move to any name', () => {
  const { limits } = loadConfig({});
  fuzz(markdown, soup([...'ab /#|^[]()%`$<>&."\''], 4), (text, name) => {
    const to = unlessRefused(() => parseVaultPath(`${name}x.md`, limits));
    if (!to) return;
    const [before, after] = ['Tea.md', to].map((path) => createLinkResolver([{ path: 'Note.md' }, { path }]));
    const moved = (path) => (path === 'Tea.md' ? to : path);
    const result = unlessRefused(() =>
      rewriteLinks(text, { oldPath: 'Note.md', newPath: 'Note.md', moved, before, after }),
    );
    if (result === undefined) return;
    const reached = (source, resolve) =>
      parseNote('Note.md', source).links.map(({ target }) => resolve(target, 'Note.md'));
    const [was, is] = [reached(text, before), reached(result, after)];
    expect(is.map((path, index) => was[index] && path)).toEqual(was.map(moved));
  });
});

it('lets no path out of its vault, or into a hidden name', () => {
  const { limits } = loadConfig({});
  fuzz(
    soup(['..', '%2e', '%2F', '%25', '%5c', 'C:', '.md', '/', 'a', 'a', 'a', ...'./ ~\ud800'], 6),
    (text) => {
      const path = unlessRefused(() => parseVaultPath(text, limits));
      if (path === undefined) return;
      expect(posix.resolve('/vault', path)).toBe(`/vault/${path}`);
      expect(path).not.toMatch(/(^|\/)\.|[\\\0]/);
      expect(decodeURIComponent(new URL(`http://host/${encodePath(path)}`).pathname)).toBe(`/${path}`);
      expect(parseVaultPath(path, limits)).toBe(path);
      expect(foldName(foldName(path))).toBe(foldName(path));
    },
  );
});
