import { describe, expect, it } from 'vitest';
import { parseNote } from './parse-note';

const parse = (text) => parseNote('Folder/File name.MD', text);
const targets = (text) => parse(text).links.map(({ target }) => target);

describe('title', () => {
  it.each([
    ['---\ntitle: From YAML\n---\n# Heading', 'From YAML'],
    ['---\ntitle: 1.10\n---\n', '1.10'],
    ['---\ntitle:\n---\n\n# One #\n# Later', 'One'],
    ['```\n# code\n```\n## Two\n# One', 'File name'],
    ['Pick the items that fit.\n\n## Input\n\n# Solution', 'File name'],
    ['> # Quoted', 'File name'],
    ['![[Other note]]\n\n# One', 'File name'],
    ['%% a\n\nb %%\n<!-- c -->\n![[banner.png|300]]\n[![build](b.svg)](https://example.com)\n# One', 'One'],
    ['<p align="center"><img src="logo.png"></p>\n\n# One', 'One'],
    ['---\nexcalidraw-plugin: parsed\n---\n# Excalidraw Data\n## Text Elements', 'File name'],
    ['---\nexcalidraw-plugin: raw\n---\n# Drawing', 'File name'],
    ['# Drawing', 'Drawing'],
    ['# A *good* [[Tea|brew]] &amp; [cup](x.md) `List<T>` %%hidden%% ^id', 'A good brew & cup List<T>'],
    ['Underlined\r\n===\r\n', 'Underlined'],
    ['#\n#tag', 'File name'],
  ])('of %j', (text, title) => expect(parse(text).title).toBe(title));
});

describe('links', () => {
  it.each([
    ['[[Tea pot]]', { target: 'Tea pot', embed: false }],
    ['[[ Tea#Green#Sencha | my brew ]]', { target: 'Tea', anchor: 'Green#Sencha', label: 'my brew' }],
    ['![[Tea#^tip-1]]', { target: 'Tea', anchor: '^tip-1', embed: true }],
    ['[[#Next Steps]]', { target: '', anchor: 'Next Steps' }],
    ['[[Book [2020]]]', { target: 'Book [2020]' }],
    ['[[100% a+b? v1.2 🍵]]', { target: '100% a+b? v1.2 🍵' }],
    ['[x](Tea%20pot.md#Green%20tea "title")', { target: 'Tea pot.md', anchor: 'Green tea', label: 'x' }],
    ['![](<my cup.png>)', { target: 'my cup.png', embed: true }],
    ['[x](100%.md)', { target: '100%.md' }],
    ['[x](C%23\\(1\\)&amp;a+b.md)', { target: 'C#(1)&a+b.md' }],
    ['[see [1]](Tea.md)', { target: 'Tea.md', label: 'see [1]' }],
    ['[ref]: ../Tea.md', { target: '../Tea.md' }],
  ])('reads %s', (text, link) => {
    expect(parse(text)).toMatchObject({ links: [{ ...link, from: 0, to: text.length }], tags: [] });
  });

  it('reads an escaped pipe in a table as the start of the label', () => {
    expect(parse('| a |\n|---|\n| [[Tea\\|a drink]] |').links).toMatchObject([
      { target: 'Tea', label: 'a drink' },
    ]);
  });

  it('reads links in properties, and gives offsets into the text as it is', () => {
    const text = `---\r\nup: "[[A]]"\r\nsee:\r\n  - 'and [b](B.md)'\r\n# [[No]]\r\n---\r\n%% x\r\n%%\r\n> [[C]]\r\n`;
    const found = parse(text).links.map(({ from, to, property }) => [text.slice(from, to), property]);
    expect(found).toEqual([
      ['[[A]]', 'up'],
      ['[b](B.md)', 'see'],
      ['[[C]]', undefined],
    ]);
  });

  it('reads a link that YAML spells with escapes', () => {
    expect(targets(`---\na: '[[It''s]]'\nb: "[[Pur\\u00e9e]]"\n---\n`)).toEqual(["It's", 'Purée']);
  });

  it.each([
    '$5 and [[A]] for $6',
    '$$5\n\n[[A]]',
    '100%% sure\n\n[[A]]',
    '`%%`\n\n[[A]]\n\n`%%`',
    '```mermaid\n%% a\n```\n[[A]]\n```\n%% b\n```',
    'a %% b\n\n[[No]]\n\n%% [[A]]',
    '<div>\r\n\r\n[[A]]',
    '> <div>\n>\n> [[A]]',
    '[^n]: [[A]]',
    '[[[A]]]',
  ])('is not put off by %j', (text) => expect(targets(text)).toEqual(['A']));

  it('loses nothing in a paragraph of thousands of links', () => {
    const { links, tags } = parse('**[[A]]** [b `c`](B.md) #t %%[[No]]%% '.repeat(2000));
    expect(links).toHaveLength(4000);
    expect(tags).toEqual(['t']);
  });
});

it.each([
  '```sh\nif [[ $# -eq 2 ]]\n#a1b2c3\n# comment\n```',
  '    [[A]] #b',
  '`[[A]] #b`',
  '<https://example.com/#top> https://example.com/[[A]]/#b [x](https://example.com/#c) [y](mailto:a@example.com)',
  '$[[A]] #b$ and $$ [[A]] #b $$',
  'text\n$$\n[[A]]\n\n# b\n$$',
  '%% [[A]] #b %%',
  '%%\n[[A]]\n\n# b\n%%',
  '- item %% open\n\n# b\n\n[[A]] %%',
  '<!-- [[A]] #b -->',
  '<img alt="a.png"/>\n[[A]] #b',
  '\\[[A]] \\#b [[]] [^1]',
])('sees no link, tag or heading in %j', (text) => {
  expect(parse(text)).toMatchObject({ links: [], tags: [], headings: [] });
});

describe('tags and aliases', () => {
  it('reads nested and Unicode tags once, in their first spelling', () => {
    const text =
      '#Tea #tea/green, #TEA #2031 #q2031 a#b **#bold** #日本語 #हिन्दी #🍵 #a_b-c. [see #x](https://example.com)';
    expect(parse(text).tags).toEqual(['Tea', 'tea/green', 'q2031', 'bold', '日本語', 'हिन्दी', '🍵', 'a_b-c']);
  });

  it('reads the list forms and the old ones, without empty entries', () => {
    expect(
      parse('---\ntags: [a, "#b", null, ""]\nalias: One, Two words\nnote: "#no"\n---\n#c'),
    ).toMatchObject({ tags: ['a', 'b', 'c'], aliases: ['One', 'Two words'] });
    expect(parse('---\ntag: a, b c\naliases:\n- \n- Last, First\n---\n')).toMatchObject({
      tags: ['a', 'b', 'c'],
      aliases: ['Last, First'],
    });
  });
});

it('still reads the body under invalid frontmatter', () => {
  expect(parse('---\na: [oops\n---\n# Title\n[[A]] #b')).toMatchObject({
    title: 'Title',
    metadata: {},
    bodyOffset: 0,
    tags: ['b'],
    links: [{ target: 'A' }],
    warnings: [{ code: 'malformed_frontmatter', line: 2 }],
  });
});
