/** A fault stays in its block, for the index and the reading view alike. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { block, numbered, strayMark } from '../../e2e/support/real-notes';
import { parseNote } from './parse-note';
import { parseTree } from './parse-tree';
import { renderNote } from './render/render-note';

const render = (body) =>
  renderNote(body, { path: 'N.md', resolve: () => undefined }).replace(/ data-line="\d+"/g, '');
const indexed = (text) => {
  const { links, tags, headings } = parseNote('N.md', text);
  return [...links.map(({ target }) => target), ...tags, ...headings.map((heading) => heading.text)];
};
const formulas = (body) => [...render(body).matchAll(/class="math math-\w+">([^<]*)/g)].map(([, tex]) => tex);

/** The elements that HTML leaves open, other than those which a browser ends by itself. */
function leftOpen(html) {
  const open = [];
  for (const [, slash, name] of html.replace(/<!--[^]*?-->/g, '').matchAll(/<(\/?)([a-z!?]\w*)/gi)) {
    if (/^(?:br|hr|img|input|p|li|t[dhr]|source)$/.test(name)) continue;
    if (slash && open.at(-1) === name) open.pop();
    else open.push(name);
  }
  return open;
}

it('an unclosed mark hides nothing beyond the next heading', () => {
  const blocks = fc.array(block, { maxLength: 3 });
  const gap = fc.constantFrom('\n', '\n\n');
  fc.assert(
    fc.property(
      blocks,
      strayMark,
      blocks,
      gap,
      blocks,
      gap,
      (above, stray, between, under, below, lineEnds) => {
        const faulty = numbered('n')([...above, stray, ...between].join('\n\n'));
        const rest = numbered('x')(`## @${under}${[...below, '[[@]] #@'].join('\n\n')}\n`);
        const text = `${faulty}\n\n${rest}`.replaceAll('\n', lineEnds === '\n' ? '\n' : '\r\n');

        expect(indexed(text).filter((name) => name.startsWith('x'))).toEqual(indexed(rest));
        const html = render(text);
        expect(html.slice(-render(rest).length)).toBe(render(rest));
        expect(leftOpen(html.slice(0, -render(rest).length))).toEqual([]);
      },
    ),
    { seed: Number(process.env.SEED ?? 13), numRuns: Number(process.env.RUNS ?? 800) },
  );
});

describe('formulas', () => {
  it.each([
    ['1. Area:\n    $$\n    x^2\n  $$\n\n# After\n\n[[Pump]]', ['x^2']],
    ['- Area:\n\t$$\nx^2\n$$\n# After\n[[Pump]]', ['x^2']],
    ['> [!note]\n> $$\n> a\nb\n$$\n\n# After\n[[Pump]]', ['a\nb']],
    ['So $$\na\n=\nb\n- c\n$$ holds\n# After\n[[Pump]]', ['a\n=\nb\n- c']],
    ['So $$\\begin{align}\n\na\n\\end{align}$$\n# After\n[[Pump]]', ['\\begin{align}\n\na\n\\end{align}']],
    ['$$\nx\n\n# After\n$$\ny\n$$\n[[Pump]]', ['y']],
    ['$$\nx\n\n[[Pump]]\n\n$$\ny\n$$\n# After', ['y']],
    ['$$\na %% why\n$$\n# After\n[[Pump]] %%', ['a %% why']],
    ['$a$$b$\n[[Pump]]\n$c$$d$\n# After', ['a', 'b', 'c', 'd']],
    ['- Cafe $$\n- [[Pump]] $$\n# After', []],
    ['| a_b | $$ |\n|-|-|\n| [[Pump]] | $$ |\n# After', []],
    ['    echo $$\n\n[[Pump]]\n\n    kill $$\n# After', []],
    ['- a\n  ```sh\n  echo $$\n  ```\n- [[Pump]]\n\n$$\nx\n$$\n# After', ['x']],
  ])('in %j', (text, expected) => {
    expect(formulas(text)).toEqual(expected);
    expect(indexed(text)).toEqual(['Pump', 'After']);
    expect(render(text)).toMatch(/data-target="Pump"/);
  });

  it('leaves the lines after one with their numbers, so that a task ticks the right line', () => {
    const html = renderNote('a $$\nx\n$$\n\n> ```\nb\n> ```\n\n- [ ] c', {
      path: 'N.md',
      resolve: () => undefined,
    });
    expect(html).toContain('class="task-checkbox" data-line="8"');
  });
});

it.each([
  ['> [!cards]\n> ```dataview\nfrom #no\n  sort [[No]]\n> ```\n> [[Pump]]', 'from #no\n  sort [[No]]\n'],
  ['> ```js\n> a\n```\n[[Pump]]', 'a\n'],
  ['1. Run\n   ```sh\nmake\n\nmake test\n   ```\n2. [[Pump]]', 'make\n\nmake test\n'],
  ['- Run\n  ```sh\n  make\n```\n\n[[Pump]]', 'make\n'],
  ['> ```\n> a\n\n[[Pump]]\n\n```\nb\n```', 'a\n'],
])('reads the code in %j, though its lines leave their container', (text, code) => {
  expect(/<code[^>]*>([^<]*)/.exec(render(text))[1]).toBe(code);
  expect(indexed(text)).toEqual(['Pump']);
  expect(render(text)).toContain('data-target="Pump"');
});

describe('HTML', () => {
  it.each([
    ['Set the <title> tag first.', '<p>Set the &lt;title&gt; tag first.</p>'],
    ['if a<b and c>d', 'if a&lt;b and c&gt;d'],
    [
      'List<String> Map<K, V> Vec<A> Props<P> Form<Input>',
      'List&lt;String&gt; Map&lt;K, V&gt; Vec&lt;A&gt; Props&lt;P&gt; Form&lt;Input&gt;',
    ],
    ['<example>\n**a**\n</example>', '<p>&lt;example&gt;<br>\n<strong>a</strong><br>\n&lt;/example&gt;</p>'],
    ['<?xml version="1.0"?>', '&lt;?xml version=&quot;1.0&quot;?&gt;'],
    ['<script>\n\na', '<p>&lt;script&gt;</p>\n<p>a</p>'],
    ['<style>\np {}\n\n</style>', '<code class="language-html">&lt;style&gt;\np {}'],
    ['<iframe src="https://example.com" />\n\na', '<iframe src="https://example.com" /></iframe>'],
    ['a <font color="red">b\n\nc', '<p>a <font color="red">b</font></p>'],
    ['<div class="a>\nb\n\n"c"', '&lt;div class="a>'],
    ['<div>\n<!-- a\n\nb', '<!-- a\n--></div>'],
    ['> [!tip]\n> </div>\n>\n> a', '<div class="callout-content">\n<p>a</p>'],
    ['<details>\n\n# A\n\n</details>', '<details>\n<h1 data-heading="A">A</h1>\n</details>'],
    ['<ul><li>a<li>b</ul>', '<ul><li>a<li>b</ul>'],
    ['<aside>\na\n</aside>', '<aside>\na\n</aside>'],
  ])('draws %j', (body, html) => expect(render(body)).toContain(html));

  it.each(['<context>\n[[Pump]]\n</context>', '<title>\n[[Pump]]', '<pre>\n\n[[Pump]]\n\n<pre>a</pre>'])(
    'counts the link in %j',
    (text) => expect(indexed(text)).toEqual(['Pump']),
  );
});

it.each([
  ['**注意：**水很烫。', 'strong', 'StrongEmphasis'],
  ['これは**「重要」**です', 'strong', 'StrongEmphasis'],
  ['**스크립트(script)**는', 'strong', 'StrongEmphasis'],
  ['他说*“好”*了', 'em', 'Emphasis'],
  ['~~旧的：~~新的', 's', 'Strikethrough'],
])('closes a mark beside punctuation in %j', (text, tag, node) => {
  expect(render(text)).toContain(`</${tag}>`);
  expect(render(text)).not.toMatch(/[*~]/);
  expect(parseTree(text).tree.toString()).toContain(`${node}(`);
});

it.each([
  'x-devonthink-item://AB12',
  'bear://x-callback-url/open-note?id=1',
  'message:%3Ca@b%3E',
  'things3:///show',
])('links to %s', (url) => expect(render(`[scan](${url})`)).toContain(`href="${url}" class="external-link"`));

it.each([
  'JavaScript:alert(1)',
  'vbscript:x',
  'data:text/html,x',
  'blob:x',
  'view-source:x',
  'file:///a',
  'C:/a',
])('leaves a link to %s as text', (url) => expect(render(`[x](${url})`)).toBe(`<p>[x](${url})</p>\n`));
