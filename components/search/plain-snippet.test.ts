import { expect, test } from 'vitest';
import { plainSnippet } from './plain-snippet';

test.each([
  ['# Tea **is** [[Pots|potted]] [here](https://a.example/b)', 'Tea is potted here'],
  ['See ![[cup.png]] and [[Tea]] `now` #drink', 'See cup.png and Tea now #drink'],
  ['<span class="x">Tea</span> [cut](https://a.exa', 'Tea cut'],
  ['A [pot](https://a.example/Tea) - [ ] 1 < 2', 'A [pot](https://a.example/Tea) - [ ] 1 < 2'],
  ['[[Tea|a drink]]', '[[Tea|a drink]]'],
])('%s reads as %s, with its match still marked', (snippet, plain) => {
  const from = snippet.indexOf('Tea');
  const { text, spans } = plainSnippet(snippet, [{ from, to: from + 3 }]);
  expect(text).toBe(plain);
  expect(spans.map((span) => text.slice(span.from, span.to))).toEqual(['Tea']);
});
