/** What must hold for the structure parser and the HTML renderer together. */
import { decodeHTML } from 'entities';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseNote } from './parse-note';
import { renderNote } from './render/render-note';
import { embeddedText, outlineOf } from './sections';

function seenByRenderer(body) {
  const links = new Set();
  const html = renderNote(body, { path: 'Note.md', resolve: (target) => void links.add(target) });
  const values = (name) =>
    [...html.matchAll(new RegExp(` ${name}="([^"]*)"`, 'g'))].map(([, value]) => decodeHTML(value));
  return { links, tags: new Set(values('data-tag')), headings: values('data-heading').toSorted() };
}

function seenByParser(body) {
  const { links, tags, headings } = parseNote('Note.md', body);
  return {
    links: new Set(links.map(({ target }) => target).filter(Boolean)),
    tags: new Set(tags),
    headings: headings.map(({ text }) => text).toSorted(),
  };
}

it('both see the same links, tags and headings', () => {
  const inline = fc.constantFrom(
    ...[
      'word',
      '[[N]]',
      '![[N#h\\|l]]',
      '[l](N.md)',
      '![l](<N n.png>)',
      '[a [b] c](N.md)',
      '[![[N]]](N.md)',
      '#tN',
      '**#tN**',
      '[[#h]]',
    ],
    ...[
      '`[[N]] #tN`',
      '$[[N]] #tN$',
      '$$ #tN $$',
      '$5',
      '%% [[N]] #tN %%',
      '<!-- [[N]] -->',
      '<b>[[N]]</b>',
      '\\[[N]]',
      '==[[N]]==',
    ],
    ...[
      'https://example.com/[[N]]#tN',
      '<https://example.com/#tN>',
      '[l #tN](https://example.com)',
      '^[see [[N]] here]',
      '[^f]',
      '^id',
    ],
  );
  const line = fc.array(inline, { minLength: 1, maxLength: 4 }).map((parts) => parts.join(' '));
  const block = fc.constantFrom(
    ...[
      '@',
      '@\n@',
      '# @',
      '### @ ##',
      '@\n===',
      '- @\n  - [x] @',
      '1. @\n\n   @',
      '> @\n> # @',
      '> [!tip] @\n> @',
      '|a|b|\n|-|-|\n|@|@|',
    ],
    ...[
      '```\n# @\n```',
      'x\n\n    @',
      '$$\n# x [[N]]\n\n$$',
      '%%\n# x [[N]]\n\n%%',
      'x %% [[N]]\n\n# x %% @',
      '<div>\n@\n</div>',
      '<br/>\n@',
      '> <div>\n>\n> @',
      '[^f]: @\n  @',
    ],
  );
  fc.assert(
    fc.property(
      fc.array(fc.tuple(block, line, line), { maxLength: 5 }),
      fc.constantFrom('\n', '\r\n'),
      (blocks, lineEnd) => {
        let count = 0;
        const body = blocks
          .map(([shape, first, second]) => shape.replace('@', () => first).replace('@', () => second))
          .join('\n\n')
          .replace(/N/g, () => `n${count++}`)
          .replaceAll('\n', lineEnd);
        expect(seenByParser(body)).toEqual(seenByRenderer(body));
      },
    ),
    { seed: 9, numRuns: 1000 },
  );
});

const MARKS = [
  ...'[]()!*_`$%>#^|<=~-:&\\" \t\n\ra',
  '[[',
  ']]',
  '](',
  '%%',
  '$$',
  '---\n',
  '- ',
  '[^a]',
  '[^a]: ',
  '[!a]',
  '```',
  '\ud800',
  'www.a',
  '<?',
];

function readEveryWay(text) {
  for (const { from, to } of parseNote('Note.md', text).links)
    expect(from < to && to <= text.length).toBe(true);
  expect(renderNote(text, { path: 'Note.md', resolve: () => undefined })).toBeTypeOf('string');
  outlineOf(text);
  embeddedText(text, '^a');
}

it('no text makes them throw', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...MARKS), maxLength: 40, size: 'max' }), readEveryWay),
    { seed: 10, numRuns: 2000 },
  );
});

it.each(['[', '[a](', '*', '*a ', '$', '%', '>', '- ', '[^a]: ', '^[', '<?', ' '])(
  'a long run of %j overflows no stack',
  (unit) => {
    readEveryWay(`${unit.repeat(10_000)}x${unit.repeat(10_000)}`);
  },
);
