import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readProperties, setProperties } from './properties';

const note = (yaml) => `---\n${yaml}---\nBody\n`;
const read = (yaml) => readProperties(note(yaml));

describe('readProperties', () => {
  it('keeps what a number or a date would lose', () => {
    const yaml =
      'due: 2031-04-09\nzip: 01234\nat: 12:30\nid: 12345678901234567890\nn: 1.5\nok: yes\nmax: .inf\nblank:\n';
    expect(read(yaml).metadata).toEqual({
      due: '2031-04-09',
      zip: '01234',
      at: '12:30',
      id: '12345678901234567890',
      n: 1.5,
      ok: 'yes',
      max: '.inf',
      blank: null,
    });
  });

  it('reads template placeholders as text', () => {
    expect(read('made: {{date}} {{time}}\nlist:\n  - {{date:YYYY-MM-DD HH:mm}}\n').metadata).toEqual({
      made: '{{date}} {{time}}',
      list: ['{{date:YYYY-MM-DD HH:mm}}'],
    });
  });

  it.each([
    ['ok: 1\na: [oops\n', 3],
    ['a: 1\nb: 2\na: 3\n', 4],
    ['by: @someone\n', 2],
    ['a: *missing\n', 2],
    ['Only prose\n', 2],
  ])('warns of %j with its line, and makes the whole text the body', (yaml, line) => {
    expect(read(yaml)).toEqual({
      metadata: {},
      bodyOffset: 0,
      warnings: [expect.objectContaining({ code: 'malformed_frontmatter', line })],
    });
  });

  it.each(['---js\n{n: 6*7}\n---\n', '\n---\na: 1\n---\n', '---\na: 1\n', '---\na: 1\n----\n'])(
    'finds none in %j',
    (text) => {
      expect(readProperties(text)).toEqual({ metadata: {}, bodyOffset: 0, warnings: [] });
    },
  );

  it.each([
    ['size', `a: ${'é'.repeat(33_000)}\n`],
    ['depth', `a: ${'['.repeat(20_000)}${']'.repeat(20_000)}\n`],
    ['a cycle', 'a: &a [*a]\n'],
    [
      'aliases',
      `k0: &k0 x\n${Array.from({ length: 30 }, (_, n) => `k${n + 1}: &k${n + 1} [*k${n}, *k${n}]\n`).join('')}`,
    ],
  ])('stops at the limit on %s', (_, yaml) => {
    expect(read(yaml).warnings).toMatchObject([{ code: 'frontmatter_too_large' }]);
  });

  it('treats __proto__ as an ordinary key', () => {
    const text = setProperties(
      note('__proto__:\n  admin: true\n'),
      JSON.parse('{"__proto__": {"admin": 1}, "constructor": 2}'),
    );
    const { metadata } = readProperties(text);
    expect(JSON.stringify(metadata)).toBe('{"__proto__":{"admin":1},"constructor":2}');
    expect(metadata.admin).toBeUndefined();
  });
});

describe('setProperties', () => {
  const cases = [
    [
      'due: 2031-04-09\n# keep\nzip: 01234\nat: 12:30\n',
      { done: true },
      'due: 2031-04-09\n# keep\nzip: 01234\nat: 12:30\ndone: true\n',
    ],
    ['a:   1   # why\nb: 2\n', { a: 5 }, 'a:   5   # why\nb: 2\n'],
    [`"my key": 'old'\nb: "x"\n`, { 'my key': "it's", b: 'y' }, `"my key": 'it''s'\nb: "y"\n`],
    ['a:\nb: \nc: # later\n', { a: 1, b: 2, c: 3 }, 'a: 1\nb: 2\nc: 3 # later\n'],
    ['a: 1\n# about b\nb:\n  - x\n# about c\nc: 3\n', { b: null }, 'a: 1\n# about b\n# about c\nc: 3\n'],
    ['tags: [a, b] # flow\n', { tags: ['a', 'c, d'] }, 'tags: [a, "c, d"] # flow\n'],
    [`tags:\n- 'a' # first\n- b\nz: 1\n`, { tags: ['new', 'a'] }, `tags:\n- new\n- 'a' # first\nz: 1\n`],
    ['tags:\n- \nz: 1\n', { tags: ['a'] }, 'tags:\n- a\nz: 1\n'],
    ['tags: one # note\n', { tags: ['a', 'b'] }, 'tags: # note\n  - a\n  - b\n'],
    ['tags: # note\n  - a\nz: 1\n', { tags: [] }, 'tags: [] # note\nz: 1\n'],
    ['m:\n  x: 01 # keep\n  y: 2\n', { m: { x: '01', z: 3 } }, 'm:\n  x: 01 # keep\n  z: 3\n'],
    ['text: |\n  one\n  two\n\nz: 1\n', { text: 'a\n---\nb' }, 'text: "a\\n---\\nb"\n\nz: 1\n'],
    ['text: |+\n  one\n\n', { z: 1 }, 'text: |+\n  one\n\nz: 1\n'],
    ['a: !!str 5\n', { a: 6 }, 'a: 6\n'],
    ['  a: 1\n', { b: 2 }, '  a: 1\n  b: 2\n'],
    [
      'made: {{date}} {{time}}\n',
      { up: '[[Tea]]', zip: '007' },
      'made: {{date}} {{time}}\nup: "[[Tea]]"\nzip: "007"\n',
    ],
    ['', { a: 1 }, 'a: 1\n'],
    ['# only a comment\n', { a: 1 }, '# only a comment\na: 1\n'],
    ['{"a": 1, "b": [2]}\n', { a: null, c: 'x' }, '{"b": [2], "c": "x"}\n'],
    ['{\n  "a": 1,\n  "b": 2\n}\n', { a: 'x', b: null, c: 3 }, '{\n  "a": "x",\n  "c": 3\n}\n'],
    ['{}\n', { a: 1 }, '{"a": 1}\n'],
    ['zip: 01234\nn: 1.50\n', { zip: '01234', n: 1.5, absent: null }, 'zip: 01234\nn: 1.50\n'],
  ];
  it.each(cases)('changes %j by %j and nothing else', (before, changes, after) => {
    expect(setProperties(note(before), changes)).toBe(note(after));
    const crlf = (text) => text.replaceAll('\n', '\r\n');
    expect(setProperties(crlf(note(before)), changes)).toBe(crlf(note(after)));
  });

  it('adds frontmatter to a note that has none', () => {
    expect(setProperties('One\r\nTwo', { a: 1 })).toBe('---\r\na: 1\r\n---\r\nOne\r\nTwo');
  });

  it('refuses invalid YAML with the line, every time', () => {
    for (let attempt = 0; attempt < 2; attempt++) {
      expect(() => setProperties(note('a: [oops\n'), { b: 1 })).toThrow(
        expect.objectContaining({ code: 'invalid_input', details: { line: 2 } }),
      );
    }
  });

  it('refuses a change that would reach another key, or pass a limit', () => {
    expect(() => setProperties(note('a: &x 1\nb: *x\n'), { a: 2 })).toThrow(/anchor/);
    expect(() => setProperties(note(''), { a: 'x'.repeat(70_000) })).toThrow(
      expect.objectContaining({ code: 'too_large' }),
    );
  });

  it('stores any JSON value under any name', () => {
    const text = fc.oneof(
      fc.string(),
      fc.string({ unit: fc.constantFrom(...'a: #-\n"\'{}[],\té\u2028😀0.') }),
    );
    const value = fc.oneof(text, fc.array(text), fc.jsonValue({ maxDepth: 2 }));
    const name = fc.oneof(fc.constantFrom('a', 'b', 'tags', 'm', 'text'), text);
    fc.assert(
      fc.property(
        fc.constantFrom(...cases.map(([yaml]) => note(yaml))),
        name,
        value,
        (before, key, wanted) => {
          const expected = new Map(Object.entries(readProperties(before).metadata));
          if (wanted === null) expected.delete(key);
          else expected.set(key, JSON.parse(JSON.stringify(wanted)));
          const after = setProperties(before, { [key]: wanted });
          expect(new Map(Object.entries(readProperties(after).metadata))).toEqual(expected);
          expect(after.endsWith('\n---\nBody\n')).toBe(true);
        },
      ),
      { seed: 2, numRuns: 1500 },
    );
  });
});
