import { describe, expect, it } from 'vitest';
import { editNote } from './edit-note';
import { findSection } from './sections';

const crlf = (text) => text.replaceAll('\n', '\r\n');
function check(before, edit, after) {
  expect(editNote(before, edit)).toBe(after);
  if (before.includes('\n')) expect(editNote(crlf(before), edit)).toBe(crlf(after));
}

describe('replace_text', () => {
  const replace = (find, text, all = false) => ({ operation: 'replace_text', find, text, replace_all: all });

  it.each([
    ['a X b', replace('X', "$& $$5 $'"), "a $& $$5 $' b"],
    ['---\na: 1\n---\nw\nx\ny\nz', replace('x\ny', 'p\nq'), '---\na: 1\n---\nw\np\nq\nz'],
    ['a.\na.\nab', replace('a.\n', '', true), 'ab'],
    ['Pure\u0301e', replace('Purée', 'Soup'), 'Soup'],
    ['---\na: [oops\n---\n', replace('oops', 'ok]'), '---\na: [ok]\n---\n'],
  ])('edits %j', check);

  it('lists the places when there are several', () => {
    expect(() => editNote('one tea\ntwo tea', replace('tea', 'x'))).toThrow(
      /line 1: "one tea"; line 2: "two tea".*replace_all/,
    );
    expect(() => editNote('aaa', replace('aa', 'x'))).toThrow(/2 times/);
  });

  it('points at the nearest text when there is none', () => {
    expect(() => editNote('x\nGreen  tea is good', replace('green tea is bad', ''))).toThrow(
      /nearest is at line 2/,
    );
  });

  it('refuses to break valid frontmatter', () => {
    expect(() => editNote('---\na: b\n---\n', replace('b', '[b'))).toThrow(/set_properties/);
  });
});

it.each([
  ['', 'x', 'x'],
  ['a', 'x', 'a\n\nx'],
  ['a\n', 'x\ny', 'a\n\nx\ny\n'],
  ['a', '\nx', 'a\n\nx'],
  ['# a\n', 'x', '# a\nx\n'],
  ['---\na: 1\n---', 'x', '---\na: 1\n---\nx'],
  ['a ^id\n', 'x', 'a ^id\n\nx\n'],
  ['- a ^id\n', '- x', '- a ^id\n- x\n'],
  ['a\n', '---\nx', 'a\n\n---\nx\n'],
])('appends to %j', (before, text, after) => check(before, { operation: 'append', text }, after));

it.each([
  ['a\n', 'x\n\na\n'],
  ['# a\n', 'x\n# a\n'],
  ['---\na: 1\n---\nb', '---\na: 1\n---\nx\n\nb'],
  ['---\na: [oops\n---\nb', '---\na: [oops\n---\nx\n\nb'],
  ['Title\n===\n', 'x\n\nTitle\n===\n'],
])('prepends to %j', (before, after) => check(before, { operation: 'prepend', text: 'x' }, after));

describe('sections', () => {
  const TRIP = '# Trip\n\n## Bags\n\nold\n\n### Small\nolder\n\n## Food\n## End';

  it.each([
    [TRIP, 'Bags', 'new\n', '# Trip\n\n## Bags\n\nnew\n\n## Food\n## End'],
    [TRIP, 'Trip#Bags', '## Bags\nnew', '# Trip\n\n## Bags\n\nnew\n\n## Food\n## End'],
    [TRIP, 'Bags', '', '# Trip\n\n## Bags\n\n## Food\n## End'],
    [TRIP, 'Food', 'new', TRIP.replace('Food\n', 'Food\nnew\n')],
    [TRIP, 'End', 'new', `${TRIP}\nnew`],
    ['a\n\nold ^id\n\nb', '^id', 'new', 'a\n\nnew ^id\n\nb'],
    ['- a\n  - [ ] old ^id\n    - child\n', '^id', 'new', '- a\n  - [ ] new ^id\n    - child\n'],
    ['- a\n  - [ ] old ^id\n', '^id', '- [x] new', '- a\n  - [x] new ^id\n'],
    ['- a\n- b\n\n^id\n', '^id', '- new', '- new\n\n^id\n'],
    ['- a ^id\n- b\n', '^id', '', '- b\n'],
  ])('replaces in %j the section %s', (before, section, text, after) => {
    check(before, { operation: 'replace_section', section, text }, after);
  });

  it.each([
    [TRIP, 'Bags', TRIP.replace('older\n', 'older\n- x\n')],
    [TRIP, 'Food', TRIP.replace('Food\n', 'Food\n- x\n')],
    [TRIP, 'End', `${TRIP}\n- x`],
    ['- a\n\n^id\n', '^id', '- a\n- x\n\n^id\n'],
    ['a ^id\n\nb', '^id', 'a ^id\n\n- x\n\nb'],
  ])('appends in %j to %s', (before, section, after) => {
    check(before, { operation: 'append_to_section', section, text: '- x' }, after);
  });

  it.each(['Trip', 'Bags', 'Food', 'End', '^a', '^b'])(
    'changes nothing when handed %s as it was read',
    (section) => {
      const note = `${TRIP}\ntext ^a\n\n- x\n  - y ^b\n    - z\n`;
      const { from, to } = findSection(note, section);
      check(note, { operation: 'replace_section', section, text: note.slice(from, to) }, note);
    },
  );

  it('refuses a repeated heading, and one inside a quote', () => {
    expect(() =>
      editNote('## Log\n## Log', { operation: 'append_to_section', section: 'Log', text: 'x' }),
    ).toThrow(/Log\[1\].*Log\[2\]/);
    expect(() => editNote('> # A\n> b', { operation: 'replace_section', section: 'A', text: 'x' })).toThrow(
      /replace_text/,
    );
  });
});

it('removes a blank property', () => {
  check('---\na:\nb: 1\n---\n', { operation: 'set_properties', properties: { a: null } }, '---\nb: 1\n---\n');
});

it.each([
  [{ operation: 'replace_text', text: 'x' }, /"find"/],
  [{ operation: 'replace_text', find: 'a' }, /"text"/],
  [{ operation: 'append' }, /"text"/],
  [{ operation: 'append', text: 'x', section: 'A' }, /append_to_section/],
  [{ operation: 'replace_section', text: 'x' }, /"section"/],
  [{ operation: 'set_properties' }, /"properties"/],
])('says what is wrong with %j', (edit, message) => expect(() => editNote('a', edit)).toThrow(message));
