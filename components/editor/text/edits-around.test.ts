import { expect, it } from 'vitest';
import { Keyboard } from '@/e2e/support/keyboard';
import { editsAround } from './edits-around';

it.each([
  ['one two‸ three', 'zero\none two‸ three four'],
  ['Teh cat‸ sat on teh mat', 'The cat‸ sat on the mat'],
  ['|a|b|\n|-|-|\n|1|2‸|', '| a | b | c |\n|---|---|---|\n| 1 | 2‸ | 9 |'],
  ['今日は東京‸に行く', '明日は東京‸に行こう'],
  ['a «b c» d', 'x «b c» y'],
])('keeps the cursor of %j when the text changes on both sides of it', (before, expected) => {
  const keyboard = new Keyboard(before);
  const changes = editsAround(keyboard.state.selection.ranges, keyboard.text, new Keyboard(expected).text);
  keyboard.dispatch({ changes, filter: false });
  expect(keyboard.marked).toBe(expected);
});
