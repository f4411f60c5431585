import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseNote } from './parse-note';
import { createLinkResolver, linkTextFor } from './resolve-link';
import { rewriteLinks } from './rewrite-links';

/** Moves `from` to `to`, as seen from the first of `paths`. Every note keeps its first name as its title. */
function moveOf(paths, from, to) {
  const moved = (path) =>
    path === from ? to : path.startsWith(`${from}/`) ? to + path.slice(from.length) : path;
  const files = paths.map((path) => ({ path, title: path.replace(/.*\/|\.md$/g, '') }));
  const after = createLinkResolver(files.map((file) => ({ ...file, path: moved(file.path) })));
  return { oldPath: paths[0], newPath: moved(paths[0]), moved, before: createLinkResolver(files), after };
}
const renameTea = (text, to) => rewriteLinks(text, moveOf(['Note.md', 'Tea.md'], 'Tea.md', to));

it.each([
  [
    '[[Tea]] [[tea.md#Green|Tea]] ![[Tea#^a]] `[[Tea]]` [[Gone]] [[#Tea]]',
    '[[Chai]] [[Chai.md#Green|Tea]] ![[Chai#^a]] `[[Tea]]` [[Gone]] [[#Tea]]',
  ],
  ['|a|\r\n|-|\r\n|[[Tea\\|a drink]]|', '|a|\r\n|-|\r\n|[[Chai\\|a drink]]|'],
  [
    '[Tea](Tea.md#A%20b "Tea") [x](<./Tea>) [y][r]\n\n[r]: /Tea.md',
    '[Tea](Chai.md#A%20b "Tea") [x](<./Chai>) [y][r]\n\n[r]: /Chai.md',
  ],
  [
    `---\na: "[[Tea]]" # Tea\nb: ['[Tea](Tea.md)']\nc: |\n  [[Tea]]\n---\n`,
    `---\na: "[[Chai]]" # Tea\nb: ['[Tea](Chai.md)']\nc: |\n  [[Chai]]\n---\n`,
  ],
  ['---\na: "[[\\u0054ea]]"\n---\n', '---\na: "[[Chai]]"\n---\n'],
])('follows a rename in %j', (before, after) => expect(renameTea(before, 'Chai.md')).toBe(after));

it.each([
  [
    'My (50%) é.md',
    '[[Tea]] [x](Tea.md) [y](<Tea.md>)',
    '[[My (50%) é]] [x](My%20%2850%25%29%20é.md) [y](<My %2850%25%29 é.md>)',
  ],
  ['C# notes.md', '[[Tea]] [[Tea#^a|x]]', '[C# notes](C%23%20notes) [x](C%23%20notes#^a)'],
  ['a|b.md', '|a|\n|-|\n|[[Tea\\|x]]|', '|a|\n|-|\n|[x](a%7Cb)|'],
  [
    `It's "hot".md`,
    `---\na: "[[Tea]]"\nb: '[[Tea]]'\n---\n`,
    `---\na: "[[It's \\"hot\\"]]"\nb: '[[It''s "hot"]]'\n---\n`,
  ],
  ['a: b.md', '---\na: see [[Tea]]\n---\n', '---\na: "see [[a: b]]"\n---\n'],
  ['a`b.md', 'one ` [[Tea|x]]', 'one ` [x](a%60b)'],
  ['TEA.md', '[[Tea]]', '[[TEA]]'],
  ['deep/Tea.md', '[[Tea]] [x](Tea.md)', '[[Tea]] [x](deep/Tea.md)'],
])('writes a link to %s', (to, before, after) => expect(renameTea(before, to)).toBe(after));

it('keeps the relative links of a note that moves', () => {
  const move = moveOf(['Note.md', 'cup.png'], 'Note.md', 'sub/Note.md');
  expect(rewriteLinks('![](cup.png) ![[cup.png]] [[./cup.png]]', move)).toBe(
    '![](../cup.png) ![[cup.png]] [[../cup.png]]',
  );
});

it('leaves alone the links within a folder that moves', () => {
  const move = moveOf(['a/Note.md', 'a/Tea.md'], 'a', 'b');
  expect(rewriteLinks('[x](Tea.md) [[Tea]] [[a/Tea]]', move)).toBe('[x](Tea.md) [[Tea]] [[b/Tea]]');
});

it('spells out a link that the new name would capture, here or in Obsidian', () => {
  expect(rewriteLinks('[[Tea]]', moveOf(['Note.md', 'a/Tea.md', 'X.md'], 'X.md', 'Tea.md'))).toBe(
    '[[a/Tea]]',
  );
  expect(rewriteLinks('[[Tea]]', moveOf(['a/Note.md', 'a/Tea.md', 'X.md'], 'X.md', 'Tea.md'))).toBe(
    '[[a/Tea]]',
  );
});

it('keeps every link on its file, whatever moves where', () => {
  const place = (names) =>
    fc
      .tuple(
        fc.constantFrom('', 'a/', 'b/', 'a/b/'),
        fc.constantFrom(...names),
        fc.constantFrom('.md', '.md', '.png'),
      )
      .map((parts) => parts.join(''));
  const plain = ['x', 'y', 'x y', 'x-y'];
  const odd = [
    'x#1',
    '5%20',
    'x|y',
    '(x',
    `x'"`,
    'x]',
    '[x] y',
    'x^',
    '$x$',
    'a&amp;b',
    'x: y',
    '%%',
    '<b>',
    ' x',
  ];
  const forms = [
    (t) => `[[${t}]]`,
    (t) => `![[${t}#h|l]]`,
    (t) => `[l](<${t}>)`,
    (t) => `[l](${encodeURI(t)}#h)`,
  ];
  const link = fc.tuple(
    fc.nat(),
    fc.constantFrom('shortest', 'relative', 'absolute'),
    fc.constantFrom(...forms),
  );
  fc.assert(
    fc.property(
      fc.uniqueArray(place(plain), { minLength: 2 }),
      fc.array(link, { minLength: 1 }),
      fc.nat(),
      place([...plain, ...odd]),
      (paths, links, which, to) => {
        fc.pre(!paths.includes(to));
        const move = moveOf(paths, paths[which % paths.length], to);
        const written = links.map(([index, format, form]) =>
          form(linkTextFor(paths[index % paths.length], move.oldPath, move.before, format)),
        );
        const text = `---\na: "${written[0]}"\nb: see ${written.at(-1)}\n---\n${written.join(' ')}`;
        const reached = (note, path, resolve) =>
          parseNote(path, note).links.map(({ target, anchor, embed }) => ({
            file: resolve(target, path),
            anchor,
            embed,
          }));
        const expected = reached(text, move.oldPath, move.before).map((old) => ({
          ...old,
          file: move.moved(old.file),
        }));
        expect(reached(rewriteLinks(text, move), move.newPath, move.after)).toEqual(expected);
      },
    ),
    { seed: 8, numRuns: 600 },
  );
});
