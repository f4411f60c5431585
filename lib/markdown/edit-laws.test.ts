/** An edit changes only its target. The renderer is the judge here, since the edit's own check uses the other parser. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { block, kindOfNote, numbered, trailer } from '../../e2e/support/real-notes';
import { editNote } from './edit-note';
import { parseNote } from './parse-note';
import { renderNote } from './render/render-note';
import { findSection, markdownOffset } from './sections';

const RUN = { seed: Number(process.env.SEED ?? 12), numRuns: Number(process.env.RUNS ?? 600) };
const WORD = /[nx]\d+z/g;

/** For each word that shows: the elements around it, and the first word of its line of blocks. */
function wordsOf(text) {
  const html = renderNote(text.slice(markdownOffset(text)), { path: 'N.md', resolve: () => undefined });
  const [open, found] = [[], new Map()];
  for (const [, slash, name, attributes, words] of html.matchAll(/<(\/?)(\w+)([^>]*)>|([^<]+)/g)) {
    if (slash) open.pop();
    else if (name && !/^(?:br|hr|img|input)$/.test(name)) {
      const label = name + (/class="([\w-]+)/.exec(attributes)?.[1] ?? '');
      // A blank line between items wraps each item's text in a paragraph.
      open.push({ label: name === 'p' && open.at(-1)?.label.startsWith('li') ? '' : label, name });
    }
    for (const word of words?.match(WORD) ?? []) {
      const holder = open.findLast((element) => element.label && !/^(?:a|span|strong)$/.test(element.name));
      if (holder) holder.first ??= word;
      // Quoted lines may join.
      const isQuoted = open.some(({ label }) => label === 'blockquote' || label.endsWith('callout'));
      const path = open
        .map(({ label }) => label)
        .filter(Boolean)
        .join('>');
      found.set(word, { path, first: isQuoted ? undefined : holder?.first, isQuoted });
    }
  }
  return found;
}

const section = fc.record({
  level: fc.constantFrom('#', '##', '##'),
  gap: fc.constantFrom('\n', '\n\n'),
  blocks: fc.array(block, { maxLength: 3 }),
  trailers: fc.array(trailer, { maxLength: 3 }),
});

const note = fc
  .record({
    kind: kindOfNote,
    sections: fc.array(section, { minLength: 1, maxLength: 3 }),
    ending: fc.constantFrom('', '\n', '\n\n'),
    lineEnd: fc.constantFrom('\n', '\n', '\r\n'),
    pick: fc.nat(),
  })
  .map(({ kind, sections, ending, lineEnd, pick }) => {
    const fill = numbered('n');
    const parts = sections.map(({ level, gap, blocks, trailers }, index) => ({
      // No section has subsections, so each one's own text is known.
      heading: `${index === sections.length - 1 ? level : '##'} S${index}${gap}`,
      own: fill(blocks.join('\n\n')),
      trailers: trailers.map(fill),
    }));
    const body = parts.map(
      ({ heading, own, trailers }) => heading + [own, ...trailers].filter(Boolean).join('\n\n'),
    );
    const text = kind.head + [...body, kind.data].filter(Boolean).join('\n\n') + ending;
    const index = pick % parts.length;
    return { text: text.replaceAll('\n', lineEnd), name: `S${index}`, target: parts[index], kind, parts };
  });

const addition = fc
  .array(fc.oneof(block, fc.constant('### @')), { minLength: 1, maxLength: 2 })
  .map((blocks) => numbered('x')(blocks.join('\n\n')));

it('an append, prepend or section edit changes only its target', () => {
  const operation = fc.constantFrom('append', 'prepend', 'append_to_section', 'replace_section');
  fc.assert(
    fc.property(note, operation, addition, ({ text, name, target, kind, parts }, operation, added) => {
      const edit = { operation, text: added, section: operation.includes('section') ? name : undefined };
      const result = editNote(text, edit);
      const after = result.replaceAll('\r\n', '\n');
      const gone = new Set(operation === 'replace_section' ? target.own.match(WORD) : []);
      const isKept = (word) => word[0] === 'n' && !gone.has(word);
      const [old, now, alone] = [text, after, `\n${added}`].map(wordsOf);

      expect([...now].filter(([word]) => word[0] === 'n')).toEqual([...old].filter(([word]) => isKept(word)));
      expect([...now.keys()].filter((word) => word[0] === 'x')).toEqual([...alone.keys()]);
      for (const [word, meaning] of alone) {
        const placed = now.get(word);
        if (meaning.isQuoted)
          expect(placed.isQuoted && placed.path.endsWith(meaning.path.replace(/^blockquote/, ''))).toBe(true);
        else expect(placed).toEqual(meaning);
      }
      const indexed = (source) => {
        const { links, tags, headings, metadata } = parseNote('N.md', source);
        const names = [
          ...links.map((link) => link.target),
          ...tags,
          ...headings.map((heading) => heading.text),
        ];
        return { metadata, names: names.filter((each) => !gone.has(each.match(WORD)?.[0])) };
      };
      expect(indexed(after).metadata).toEqual(indexed(text).metadata);
      expect(indexed(after).names.toSorted()).toEqual(
        [...indexed(text).names, ...indexed(added).names].toSorted(),
      );

      expect(after).toContain(added);
      for (const { trailers } of parts) expect(after).toContain(trailers.join('\n\n'));
      expect(after.trimEnd().endsWith(kind.data)).toBe(true);
      if (text.includes('\r')) expect(result).not.toMatch(/(?<!\r)\n/);
    }),
    RUN,
  );
});

it('a section that is handed back changes no byte, with or without its trailers', () => {
  fc.assert(
    fc.property(note, ({ text, name, target }) => {
      const { from, to } = findSection(text, name);
      const whole = [target.own, ...target.trailers].join('\n\n');
      for (const own of [text.slice(from, to), target.own, whole])
        expect(editNote(text, { operation: 'replace_section', section: name, text: own })).toBe(text);
    }),
    RUN,
  );
});
