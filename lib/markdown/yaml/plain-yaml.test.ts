import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readPlainYaml } from './plain-yaml';
import { readYaml } from './read-yaml';

it('reads words and lists of words', () => {
  expect(readPlainYaml('aliases:\n- Green tea\n- \ntags:\n  - "a: b"\npublish: true\nblank:\n')).toEqual({
    aliases: ['Green tea', null],
    tags: ['a: b'],
    publish: true,
    blank: null,
  });
});

it('agrees with the full parser whenever it answers', () => {
  const start = fc.constantFrom('a:', 'b: ', 'c:  ', 'null: ', 'True: ', '- ', '  - ', '-', '');
  const value = fc.constantFrom(
    '',
    '',
    'x',
    'é y ',
    'true',
    'tRue',
    'NULL',
    '"q"',
    '""',
    '"a" b',
    'x, [y]',
    'x: y',
    'x #c',
    '1',
    "x'",
    '\tx',
    'x\r',
  );
  const line = fc.tuple(start, value).map((parts) => `${parts.join('')}\n`);
  let answered = 0;
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 4 }), (lines) => {
      const quick = readPlainYaml(lines.join(''));
      if (!quick) return;
      answered++;
      expect(quick).toEqual(readYaml(lines.join(''), 100).values);
    }),
    { seed: 3, numRuns: 5000 },
  );
  expect(answered).toBeGreaterThan(300);
});
