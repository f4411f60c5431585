import { expect, it } from 'vitest';
import { Keyboard } from '@/e2e/support/keyboard';
import { pasteFitted } from './plain-text';

it.each([
  ['a «word» b', 'https://a.test/\n', 'a [word](https://a.test/)‸ b'],
  ['«- [ ] task»', 'https://a.test', '- [ ] [task](https://a.test)‸'],
  ['«## Head\n»b', 'https://a.test', '## [Head](https://a.test)‸\nb'],
  ['**«word»**', 'www.a.test', '**[word](https://www.a.test)‸**'],
  ['«word»', 'https://a.test is a site', 'https://a.test is a site‸'],
  ['[a](«old»)', 'https://a.test', '[a](https://a.test‸)'],
  ['«https://old.test»', 'https://a.test', 'https://a.test‸'],
  ['`«code»`', 'https://a.test', '`https://a.test‸`'],
  ['[[«Note»]]', 'https://a.test', '[[https://a.test‸]]'],
  ['- a\n- ‸', '- x\n\t- y\n', '- a\n- x\n\t- y‸'],
  ['- a\n\t- ‸', '\t\t- x\n\t\t\t- y\n\t\t- z', '- a\n\t- x\n\t\t- y\n\t- z‸'],
  ['> [!note]\n> ‸', 'one\r\n\r\ntwo', '> [!note]\n> one\n>\n> two‸'],
  ['> ‸', 'one\n> two', '> one\n> two‸'],
  ['‸> a', 'one\ntwo\n', 'one\ntwo\n‸> a'],
  ['- a\n\t```\n\t‸\n\t```', 'x\ny', '- a\n\t```\n\tx\n\ty‸\n\t```'],
  ['```\n> ‸\n```', 'x\ny', '```\n> x\ny‸\n```'],
])('at %j, pastes %j', (before, text, expected) => {
  const keyboard = new Keyboard(before);
  if (!pasteFitted(text)(keyboard)) keyboard.paste(text);
  expect(keyboard.marked).toBe(expected);
});
