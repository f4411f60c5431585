/** Where an edit ends, and how added text is kept apart from its neighbours. */
import { describe, expect, it } from 'vitest';
import { DRAWING, KANBAN_SETTINGS } from '../../e2e/support/real-notes';
import { editNote } from './edit-note';
import { findSection } from './sections';

const crlf = (text) => text.replaceAll('\n', '\r\n');
function check(before, edit, after) {
  expect(editNote(before, edit)).toBe(after);
  expect(editNote(crlf(before), edit)).toBe(crlf(after));
}
const replace = (text, section = 'A') => ({ operation: 'replace_section', section, text });
const add = (text, section = 'A') => ({ operation: 'append_to_section', section, text });
const append = (text) => ({ operation: 'append', text });
const prepend = (text) => ({ operation: 'prepend', text });

describe.each([
  ['an Excalidraw drawing', `\n\n${DRAWING}`],
  ['a drawing with no blank line above it', `\n${DRAWING}`],
  ["a Kanban board's settings", `\n\n\n${KANBAN_SETTINGS}\n`],
  ["the rule above a Kanban board's archive", '\n\n***\n\n## Archive\n'],
  ["another section's footnote", '\n\n[^1]: Baker\n    and sons\n\n    of York\n'],
  ['a footnote with no blank line above it', '\n[^1]: Baker'],
  ['a link definition', '\n\n[mill]: https://example.com\n'],
  ['a footer', '\n\n---\n\n%% Do not edit below %% %% really %%\n<!-- generated -->\n\n## B\n'],
  ['a comment straight under the text', '\n%% keep %%\n## B\n'],
  ['a comment that is never closed', '\n\n%%\n## Hidden\n'],
  ['the end of an element around the section', '\n\n</details>\n\n## B\n'],
  [
    'the start of an element around the next',
    '\n\n<details>\n<summary>More</summary>\n\n## B\n\n</details>\n',
  ],
  ["the next heading's anchor", '\n\n<a id="b"></a>\n## B\n'],
])('%s', (_, trailer) => {
  const noteWith = (own) => `Rye keeps.[^1]\n\n## A\n\n${own}${trailer}`;
  const note = noteWith('- old');

  it('outlasts a replacement', () => check(note, replace('- new'), noteWith('- new')));
  it('stays after what is appended', () => check(note, add('- new'), noteWith('- old\n- new')));
  it('is not read with the section', () => {
    const { from, to } = findSection(note, 'A');
    expect(note.slice(from, to).trim()).toBe('## A\n\n- old');
  });
  it('outlasts the section being emptied and filled', () => {
    expect(editNote(editNote(note, replace('')), replace('new')).endsWith(trailer.trimStart())).toBe(true);
  });
});

describe('what is a part of the section after all', () => {
  it.each([
    ['## A\n%% Begin Waypoint %%\n- [[a]]\n\n%% End Waypoint %%\n', '- x\n'],
    ['## A\nQuestion::Answer\n<!--SR:!2031-04-09,3,250-->\n', '- x\n'],
    ['## A\n<div>\n\ntext\n\n</div>\n', '\n- x\n'],
  ])('%j', (note, added) => {
    check(note, add('- x'), note + added);
    check(note, replace('new'), '## A\nnew\n');
  });

  it('the definitions, in a section that holds nothing else', () => {
    const note = 'a[^1]\n## A\n[^1]: one\n[^2]: two\n';
    expect(note.slice(findSection(note, 'A').from, findSection(note, 'A').to)).toContain('[^2]: two');
    check(note, replace('[^1]: first'), 'a[^1]\n## A\n[^1]: first\n');
    check(note, replace('[^3]: third'), 'a[^1]\n## A\n[^3]: third\n\n[^1]: one\n');
    check(note, replace('Sources:'), 'a[^1]\n## A\nSources:\n[^1]: one\n[^2]: two\n');
    check(note, add('[^3]: three'), `${note}[^3]: three\n`);
  });
});

describe('definitions and data', () => {
  it.each([
    ['a[^1]\n## A\n[^1]: one\n\nold\n## B', 'new', 'a[^1]\n## A\nnew\n\n[^1]: one\n## B'],
    ['[a][m]\n## A\n[M]: Mill.md\n\nold\n', 'new', '[a][m]\n## A\nnew\n\n[M]: Mill.md\n'],
    ['## A\nold[^1]\n\n[^1]: one\n\nmore\n', 'new[^1]', '## A\nnew[^1]\n\n[^1]: one\n'],
    ['## A\nold[^1]\n\n[^1]: one\n\nmore\n', 'new', '## A\nnew\n'],
    [`## A\nold\n\n${KANBAN_SETTINGS}\n\nstray\n`, 'new', `## A\nnew\n\n${KANBAN_SETTINGS}\n`],
    [
      'a[^1]\n## A\nold\n\n---\n[^1]: one\n',
      'new\n\n***\n\n[^1]: one',
      'a[^1]\n## A\nnew\n\n---\n[^1]: one\n',
    ],
    [
      '## A\nold[^1]\n\n[^0]: zero\n[^1]: one\n',
      'new[^1]\n\n[^1]: mine',
      '## A\nnew[^1]\n\n[^1]: mine\n\n[^0]: zero\n',
    ],
  ])('in %j, replaced with %j', (before, text, after) => check(before, replace(text), after));

  it("gives way to a plugin's data that the text brings", () => {
    const settings = KANBAN_SETTINGS.replace('false', 'true');
    check(`## A\n- a\n\n${KANBAN_SETTINGS}`, replace(`- b\n\n${settings}`), `## A\n- b\n\n${settings}`);
  });

  it.each([replace('b[^1]\n\n[^1]: other'), add('[^1]: other'), prepend('[^1]: other')])(
    'refuses to define a footnote again in %j',
    (edit) =>
      expect(() => editNote('a[^1]\n## A\nold\n\n[^1]: one\n', edit)).toThrow('defines [^1] at line 5'),
  );
});

describe('added text stays apart', () => {
  it.each([
    ['<details>\n\na\n\n</details>\n', '## New\n- [ ] call [[Pump]]', '\n'],
    ['[^1]: Baker\n', 'prose', '\n'],
    ['- a\n', 'prose', '\n'],
    ['> a\n', 'prose', '\n'],
    ['|a|\n|-|\n|1|\n', 'see [[a|b]]', '\n'],
    ['|a|\n|-|\n|1|\n', '|b|\n|-|', '\n'],
    ['a\n', '|b|\n|-|', '\n'],
    ['a\n', '2. second', '\n'],
    ['a\n', '    code', '\n'],
    ['> a\n', '> [!tip] b', '\n'],
    ['[a]: b\n', '"title"', '\n'],
    ['> [!tip]\n> - a\n', '> more', '>\n'],
    ['- a\n', '- b', ''],
    ['- a\n', '\t- child\n- b', ''],
    ['1. a\n', '2. b', ''],
    ['|a|b|\n|-|-|\n', '|1|2|\n|3|4|', ''],
    ['> [!tip]\n> a\n', '> b', ''],
    ['> [!tip]\n> a\n', '>\n> b', ''],
    ['> [!tip]\n>\n> |a|\n> |-|\n', '> |1|', ''],
    ['> [!tip] a\n> |a|\n> |-|\n', '> |1|\n> |2|', ''],
    ['```\na\n```\n', 'prose', ''],
    ['a\n', '```\nunclosed', ''],
  ])('%j and %j', (before, text, gap) => check(before, append(text), `${before}${gap}${text}\n`));

  it.each([
    ['|a|\n|-|\n\n\n', append('|1|'), '|a|\n|-|\n|1|\n\n\n'],
    [
      `## A\n\n- [ ] a\n\n\n${KANBAN_SETTINGS}`,
      append('- [ ] b'),
      `## A\n\n- [ ] a\n- [ ] b\n\n\n${KANBAN_SETTINGS}`,
    ],
    [
      `---\nexcalidraw-plugin: parsed\n---\nNote\n\n# Excalidraw Data\n## Text Elements\nvalve ^id\n\n${DRAWING}`,
      append('More'),
      `---\nexcalidraw-plugin: parsed\n---\nNote\n\nMore\n\n# Excalidraw Data\n## Text Elements\nvalve ^id\n\n${DRAWING}`,
    ],
    ['|a|\n|-|\n\n^id\n', append('|1|'), '|a|\n|-|\n|1|\n\n^id\n'],
    ['## A\n|a|\n|-|\n|1|\n^id\n', add('|2|'), '## A\n|a|\n|-|\n|1|\n|2|\n^id\n'],
    ['## A\n|a|\n|-|\n<!-- TBLFM: $1=1 -->\n', add('|1|'), '## A\n|a|\n|-|\n|1|\n<!-- TBLFM: $1=1 -->\n'],
    ['|a[^1]|\n|-|\n\n[^1]: one\n', append('|1|'), '|a[^1]|\n|-|\n|1|\n\n[^1]: one\n'],
    ['## A\n- a\n\n^id\n## B\n', add('- b'), '## A\n- a\n- b\n\n^id\n## B\n'],
    ['> a\n\n^id\n', append('> b'), '> a\n> b\n\n^id\n'],
    ['- a\n\n^id\n', append('- b\n\nprose'), '- a\n\n^id\n\n- b\n\nprose\n'],
    ['- a\n^id\n', append('- b'), '- a\n^id\n- b\n'],
    [
      `---\nexcalidraw-plugin: parsed\n---\nNote\n\n#\n${DRAWING}`,
      append('More'),
      `---\nexcalidraw-plugin: parsed\n---\nNote\n\nMore\n\n#\n${DRAWING}`,
    ],
    ['## A\n<pre>\n# remark\n</pre>\n', replace('new'), '## A\nnew\n'],
    ['## A\n<br>\n### Part\n', replace('new'), '## A\nnew\n'],
    ['## A\n<br>\n## B\nb\n', replace('<br>\n\n## B\nb'), '## A\n<br>\n\n## B\nb\n'],
    ['- a\n', prepend('- b'), '- b\n- a\n'],
    ['a\n', prepend('- b'), '- b\n\na\n'],
    ['# T\n', prepend('<div>b</div>'), '<div>b</div>\n\n# T\n'],
    ['> [!tip] a\n', prepend('> b'), '> b\n\n> [!tip] a\n'],
    ['a: b\n\n---\n', prepend('---'), '\n---\na: b\n\n---\n'],
    ['# T\n', prepend('---\na: 1\n---'), '---\na: 1\n---\n# T\n'],
    ['## A\u00a0\nold', replace('## A\u00a0\nnew'), '## A\u00a0\nnew'],
    ['## A\nold\n## B\n', replace('<div>x</div>'), '## A\n<div>x</div>\n\n## B\n'],
    ['## A\none\n\n---\n', add('two\n\n---'), '## A\none\n\n---\ntwo\n\n---\n'],
    ['- a\n\n^id\n', add('prose', '^id'), '- a\n\n^id\n\nprose\n'],
    ['- a\n  - b ^id\n  - c\n', add('- x', '^id'), '- a\n  - b ^id\n  - x\n  - c\n'],
    ['1. a ^id\n2. b\n', add('prose', '^id'), '1. a ^id\n\n   prose\n2. b\n'],
    ['a ^id\n\nb\n', replace('```\nx\n```', '^id'), '```\nx\n```\n\n^id\n\nb\n'],
    ['- a ^id\n- b\n', replace('x\n\ny', '^id'), '- x\n\n  y ^id\n- b\n'],
  ])('in %j', check);

  it('in a note that is too dense to parse', () => {
    const dense = '- a\n'.repeat(200_000);
    expect(editNote(dense, append('- b')).slice(dense.length)).toBe('- b\n');
    expect(editNote(dense, append('b')).slice(dense.length)).toBe('\nb\n');
    expect(editNote(dense, prepend('<hr>')).slice(0, -dense.length)).toBe('<hr>\n\n');
  });
});

it.each([
  ['a\n\n```js\nopen\n', append('b'), /"b" would become part of code that starts at line 3/],
  ['a\n\n<!-- open\n', append('b'), /would become part of a comment/],
  ['50%% sure\n\n## A\n', add('%% aside %%'), /Line 1 .* is outside the edit/],
  ['## A\n\n## B\n', add('```js\nopen'), /Line 3 \("## B"\) .* is a heading and would become part of code/],
  ['## A\nold\n## B\n', replace('%% open'), /Line 3 .* a comment/],
  ['a\n', prepend('<!-- open'), /Line 1/],
  ['- a\n', append('    code'), /would become part of a list item/],
  ['---\nprose\n', append('---'), /into properties/],
  ['## A\n```\ncode\n\n## B\n\ntext\n', replace('new'), /fence at line 2 is never closed.*"## B"/],
  ['## A\n<div>\n</div>\n## B\ntext\n', replace('new'), /HTML at line 2 hides the heading "## B"/],
  ['## A\n\n<img src="a.png">\n# B\ntext\n', replace(''), /HTML at line 3 hides the heading "# B"/],
  ['## A\n50%% sure\n\n## B\n\n%% aside %%\n', replace('new'), /%% at line 2 hides the heading "## B"/],
  ['a[^1]\n## A\n[^1]: one\n\nold\n', replace('```\nopen'), /would hide \[\^1\]/],
])('refuses in %j the edit %j', (note, edit, reason) => {
  expect(() => editNote(note, edit)).toThrow(reason);
  expect(() => editNote(note, edit)).toThrow(expect.objectContaining({ code: 'invalid_input' }));
});
