import { expect, it } from 'vitest';
import { contextOf } from './link-context';

const around = (text) => contextOf(text, text.indexOf('[['), text.indexOf(']]') + 2);

it.each([
  ['First. I like [[Tea]] a lot. Last.', 'I like [[Tea]] a lot.'],
  ['above\r\n> - [ ] buy [[Tea]]\r\nbelow', 'buy [[Tea]]'],
  ['前の文。[[茶]]が好き。次の文。', '[[茶]]が好き。'],
])('gives the sentence in %j', (text, context) => expect(around(text)).toBe(context));

it('cuts a long sentence at words and whole characters', () => {
  expect(around(`${'word '.repeat(200)}[[Tea]]${' word'.repeat(200)}`)).toMatch(
    /^…(word ){20,24}\[\[Tea\]\]( word){20,24}…$/,
  );
  expect(around(`${'🍵'.repeat(200)}[[Teas]]${'🍵'.repeat(200)}`)).not.toMatch(/\p{Cs}/u);
});
