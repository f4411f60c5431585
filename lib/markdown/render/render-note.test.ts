import { expect, it } from 'vitest';
import { createLinkResolver } from '../resolve-link';
import { renderNote } from './render-note';

const resolve = createLinkResolver(
  ['a/Tea pot.md', 'cup.png', 'menu.pdf', 'pour.mp3', 'pour.mp4', 'Map.canvas'].map((path) => ({ path })),
);
const render = (body, options = {}) => renderNote(body, { path: 'Note.md', resolve, ...options });

it.each([
  [
    '[[Tea pot#A b]]',
    '<a class="internal-link" href="/notes/a/Tea%20pot.md#A%20b" data-path="a/Tea pot.md" data-anchor="A b">Tea pot &gt; A b</a>',
  ],
  ['[[#Next Steps]]', 'data-path="Note.md" data-anchor="Next Steps">Next Steps</a>'],
  ['[*x*](Tea%20pot.md)', 'data-path="a/Tea pot.md"><em>x</em></a>'],
  [
    '[[../No "<b>]]',
    '<a class="internal-link is-unresolved" href="/notes/No%20%22%3Cb%3E" data-target="../No &quot;&lt;b&gt;">../No &quot;&lt;b&gt;</a>',
  ],
  ['(see www.example.com/a_(b)).', 'href="https://www.example.com/a_(b)" class="external-link"'],
  ['ask me@example.com.', 'href="mailto:me@example.com"'],
  ['|a|\n|-|\n|[[Tea pot\\|a drink]]|', 'data-path="a/Tea pot.md">a drink</a></td>'],
  ['#tea/green', 'data-tag="tea/green">#tea/green</a>'],
  ['![[cup.png|80x60]]', '<img src="/api/files/cup.png" width="80" height="60" alt="cup.png">'],
  ['![cup|80](https://example.com/c.png)', '<img src="https://example.com/c.png" width="80" alt="cup">'],
  ['![talk](https://youtu.be/x)', '<a href="https://youtu.be/x" class="external-link"'],
  ['![[menu.pdf#page=2]]', '<span class="pdf-embed" data-path="menu.pdf" data-page="2">'],
  ['![[pour.mp3]]', '<audio controls="" preload="metadata" src="/api/files/pour.mp3"'],
  ['![](pour.mp4)', '<video controls="" preload="metadata" src="/api/files/pour.mp4"'],
  ['![[Tea pot#^a]]', '<span class="note-embed" data-path="a/Tea pot.md" data-anchor="^a">'],
  ['![[Map.canvas]]', 'class="internal-link file-embed"'],
  ['==**hot**== a == b', '<mark><strong>hot</strong></mark> a == b'],
  ['$a<b$ $5', '<span class="math math-inline">a&lt;b</span> $5'],
  ['text\n$$\na\n- b\n$$', '<div class="math math-block" data-line="1">a\n- b</div>'],
  ['```mermaid\nA-->B\n```', 'class="language-mermaid">A--&gt;B'],
  [
    '> [!HINT]+ *T*\n> b',
    '<details class="callout" data-callout="tip" open="" data-line="0">\n<summary class="callout-title"><em>T</em></summary>',
  ],
  [
    '> [!odd|wide]\nlazy',
    '<div class="callout-title">Odd</div>\n<div class="callout-content"><p>lazy</p>\n</div></div>',
  ],
  ['> a\n> > [!bug]', '<div class="callout" data-callout="bug">'],
  [
    '%% a\n\nb %%\n- [?] c',
    '<li class="task-list-item" data-task="?"><input type="checkbox" class="task-checkbox" data-line="3" aria-label="c" checked>',
  ],
  ['a ^one', '<p data-line="0" data-block="one">a</p>'],
  ['- a ^one', '<li data-block="one">a</li>'],
  ['- a\n\n^one', '<ul data-line="0" data-block="one">'],
  ['> a\n^one', '<blockquote data-line="0" data-block="one">\n<p>a</p>'],
  ['- a\n  - ', '<li>a\n<ul>'],
  ['## A *b* %%c%%', '<h2 data-heading="A *b*" data-line="0">'],
])('renders %j', (body, html) => expect(render(body)).toContain(html));

it('numbers footnotes in the order of use, ignoring case', () => {
  const html = render('a[^Z] b^[inline] c[^z] d[^none]\n\n[^unused]: last\n[^z]: first\n\n  more');
  expect(html.match(/id="fnref-[\d-]+"/g)).toEqual(['id="fnref-1"', 'id="fnref-2"', 'id="fnref-1-2"']);
  expect(html).toMatch(/d\[\^none\].*id="fn-1"><p>first<\/p>\n<p>more.*id="fn-2">inline.*id="fn-3"><p>last/s);
});

it('hides comments and ids', () => {
  expect(
    render('a %%secret%% b %% secret\n\n# secret\n%% c\n\n|t|\n|-|\n^id\n\n%%\nsecret').replace(
      /<[^>]*>/g,
      '',
    ),
  ).not.toMatch(/secret|%|\^/);
});

it('shows line breaks unless they are strict', () => {
  expect(render('a\nb')).toContain('a<br>');
  expect(render('a\nb', { strictLineBreaks: true })).toContain('a\nb');
});

it('makes no link of a script address', () => {
  expect(render('[x](javascript:alert(1))')).not.toContain('<a');
});
