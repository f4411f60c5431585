import fc from 'fast-check';
import { expect, it } from 'vitest';
import { composeNote } from './compose-note';
import { parseNote } from './parse-note';

const NOTE = '---\nzip: 01234 # keep\nblank:\n---\n# Old\n';

it.each([
  [undefined, { body: 'Text' }, 'Text'],
  [undefined, { body: '# Tea\n', title: 'Tea' }, '# Tea\n'],
  [undefined, { body: 'Text', title: 'Note' }, 'Text'],
  [undefined, { body: 'Text', title: 'A: b', metadata: { n: 1 } }, '---\nn: 1\ntitle: "A: b"\n---\nText'],
  [NOTE, { body: 'New' }, '---\nzip: 01234 # keep\nblank:\n---\nNew'],
  [NOTE, { body: '# New\n', title: 'Old' }, NOTE.replace('Old', 'New')],
  [NOTE, { metadata: { zip: null, blank: null } }, '---\nblank:\n---\n# Old\n'],
  [NOTE, { body: '---\na: 1\n---\nNew' }, '---\na: 1\n---\nNew'],
  [
    NOTE,
    { body: '---\nProse between rules\n---\n' },
    NOTE.replace('# Old\n', '---\nProse between rules\n---\n'),
  ],
  [NOTE, { content: '\ufeffAll new' }, 'All new'],
  ['---\nmade: {{date}} {{time}}\n---\nOld', { body: 'New' }, '---\nmade: {{date}} {{time}}\n---\nNew'],
  ['---\na: 1\n---', { body: 'New' }, '---\na: 1\n---\nNew'],
  ['---\r\na: 1\r\n---\r\nx', { body: 'x\ny\n' }, '---\r\na: 1\r\n---\r\nx\r\ny\r\n'],
  ['a\r\nb\nc\r\nd\ne\r\n', { content: 'A\nb\nnew\nc\nd\nE\n' }, 'A\r\nb\nnew\r\nc\r\nd\nE\r\n'],
])('writes over %j with %j', (current, write, expected) => {
  expect(composeNote('Note.md', current, write)).toBe(expected);
});

it('refuses metadata for a note whose frontmatter is invalid', () => {
  expect(() => composeNote('Note.md', '---\na: [oops\n---\n', { metadata: { b: 1 } })).toThrow(/line 2/);
});

it('changes no byte when handed what was read', () => {
  const piece = fc.constantFrom(
    '---\n',
    '---\r\n',
    '---',
    'a: 01\n',
    'title: 1.10\r\n',
    'b:\n',
    'c: [x\n',
    '#  T  t\n',
    'x',
    '\n',
    '\r',
    '\ufeff',
  );
  fc.assert(
    fc.property(fc.constantFrom('', '---\n'), fc.array(piece, { maxLength: 8 }), (start, pieces) => {
      const text = start + pieces.join('');
      const { title, metadata, bodyOffset } = parseNote('My  note.md', text);
      expect(composeNote('My  note.md', text, { body: text.slice(bodyOffset), title, metadata })).toBe(text);
      expect(composeNote('My  note.md', text, { content: text })).toBe(text);
      expect(composeNote('My  note.md', text, { content: text.replace(/\r\n?/g, '\n') })).toBe(text);
    }),
    { seed: 6, numRuns: 1000 },
  );
});
