import { describe, expect, it } from 'vitest';
import { after, Keyboard } from '@/e2e/support/keyboard';

const check = (before, keys, expected) => expect(after(before, keys)).toBe(expected);

describe('Enter', () => {
  it.each([
    ['‸', '- a{Enter}b', '- a\n- b‸'],
    ['‸', '- a{Enter}{Enter}b', '- a\n\nb‸'],
    ['- a\n- ‸\n\t- b', '{Enter}x', '- a\n\nx‸\n\n- b'],
    ['- a\n\n- b‸', '{Enter}c', '- a\n\n- b\n- c‸'],
    ['* [x] a‸', '{Enter}', '* [x] a\n* [ ] ‸'],
    ['- [x] ‸a', '{Enter}', '- [ ] \n- [x] ‸a'],
    ['- a‸ b', '{Enter}', '- a\n- ‸b'],
    ['- a‸ ^id', '{Enter}', '- a ^id\n- ‸'],
    ['‸- a', '{Enter}', '\n‸- a'],
    ['1) a‸\n2) b', '{Enter}', '1) a\n2) ‸\n3) b'],
    ['1. a‸\n2. b', '{Enter}{Enter}x', '1. a\n\nx‸\n\n2. b'],
    ['1. a\n\t- b‸\n2. c', '{Enter}{Enter}', '1. a\n\t- b\n2. ‸\n3. c'],
    ['1999. a‸\n2005. b', '{Enter}', '1999. a\n2000. ‸\n2005. b'],
    ['9. a‸\n   - b', '{Shift-Enter}', '9. a\n   ‸\n   - b'],
    ['8. a‸\n9. b\n   - c', '{Enter}', '8. a\n9. ‸\n10. b\n    - c'],
    ['\t- [ ] a‸', '{Shift-Enter}b{Enter}', '\t- [ ] a\n\t  b\n\t- [ ] ‸'],
    ['> a‸', '{Enter}b{Enter}{Enter}c', '> a\n> b\n\nc‸'],
    ['> a‸', '{Shift-Enter}{Shift-Enter}b', '> a\n> \n> b‸'],
    ['> - a‸', '{Enter}{Enter}b', '> - a\n>\n> b‸'],
    ['```\n  - a‸\n```', '{Enter}', '```\n  - a\n  ‸\n```'],
    ['```\n> a‸\n```', '{Enter}', '```\n> a\n‸\n```'],
    ['- - -‸', '{Enter}', '- - -\n‸'],
    ['- a‸\n- b‸', '{Enter}', '- a\n- ‸\n- b\n- ‸'],
  ])('at %j, with %s', check);
});

describe('Tab', () => {
  it.each([
    [
      '‸',
      '1. Buy{Enter}Cook{Enter}{Tab}Chop{Enter}Fry{Enter}{Shift-Tab}Eat',
      '1. Buy\n2. Cook\n\t1. Chop\n\t2. Fry\n3. Eat‸',
    ],
    ['- a\n- b‸\n\t- c\n\n\t  text\n- d', '{Tab}', '- a\n\t- b‸\n\t\t- c\n\n\t\t  text\n- d'],
    ['- a\n\t- b‸\n\t\t- c\n- d', '{Shift-Tab}', '- a\n- b‸\n\t- c\n- d'],
    ['1. a\n2. b‸\n3. c', '{Tab}', '1. a\n\t1. b‸\n2. c'],
    ['1. a\n\t1. x\n2. b‸\n3. c', '{Tab}', '1. a\n\t1. x\n\t2. b‸\n2. c'],
    ['1. a\n\t1. x‸\n\t2. y\n2. b', '{Shift-Tab}', '1. a\n2. x‸\n\t1. y\n3. b'],
    ['1. a\n2. «b\n3. c»\n4. d', '{Tab}', '1. a\n\t1. «b\n\t2. c»\n2. d'],
    ['- a\n  - x\n- b‸\n  - c', '{Tab}', '- a\n  - x\n  - b‸\n    - c'],
    ['- a\n- b‸\n  ```\n  - no item\n  ```', '{Tab}', '- a\n\t- b‸\n\t  ```\n\t  - no item\n\t  ```'],
    ['> - a\n> - b‸', '{Tab}', '> - a\n> \t- b‸'],
    ['- a‸\n- b', '{Tab}{Shift-Tab}', '- a‸\n- b'],
    ['- a\n- b‸', '{Tab}{Tab}{undo}', '- a\n- b‸'],
    ['```\na‸b\n```', '{Tab}', '```\na\t‸b\n```'],
    ['```\na\n```‸', '{Tab}', '```\na\n```‸'],
  ])('at %j, with %s', check);

  it.each([
    [4, '1. a\n    1. ‸'],
    [2, '1. a\n   1. ‸'],
  ])('indents by the vault’s %i spaces, or as far as nesting needs', (tab_size, expected) =>
    expect(after('1. a‸', '{Enter}{Tab}', { settings: { use_tabs: false, tab_size } })).toBe(expected),
  );
});

describe('removing and moving', () => {
  it.each([
    ['- [ ] ‸a', '{Backspace}', '- ‸a'],
    ['- ‸a\n\t- b', '{Backspace}', '‸a\n- b'],
    ['> ‸a', '{Backspace}', '‸a'],
    ['1. a\n2. ‸\n3. b', '{Backspace}{Backspace}', '1. a‸\n2. b'],
    ['«1. a\n»2. b\n3. c', '{Backspace}', '‸1. b\n2. c'],
    ['5. a‸\n\t- x\n6. b\n\t- y', '{move-down}', '5. b\n\t- y\n6. a‸\n\t- x'],
    ['1. a\n\n2. b‸\n\t- y', '{move-up}', '1. b‸\n\t- y\n\n2. a'],
    ['- a\n\t- b‸\n- c', '{move-down}{move-up}', '- a\n\t- b‸\n- c'],
    ['a‸\n```\nb\n```', '{move-down}', '```\nb\n```\na‸'],
    ['---\na: 1\n---\nb‸', '{move-up}', '---\na: 1\n---\nb‸'],
  ])('at %j, with %s', check);

  it('counts on through pasted items, but keeps the numbers of a pasted list', () => {
    expect(new Keyboard('1. a\n‸2. b').paste('7. x\n').text).toBe('1. a\n2. x\n3. b');
    expect(new Keyboard('a\n\n‸\n').paste('1. x\n1. y').text).toBe('a\n\n1. x\n1. y\n');
  });
});

describe('a command for lines or blocks', () => {
  it.each([
    ['‸', '{task}', '- [ ] ‸'],
    ['> 1. a‸', '{task}', '> 1. [ ] a‸'],
    ['- [?] a‸', '{task}{task}', '- [x] a‸'],
    ['«a\n\nb»', '{numbered-list}', '1. «a\n\n2. b»'],
    ['1. a‸', '{bullet-list}{bullet-list}', 'a‸'],
    ['# a‸', '{heading-2}', '## a‸'],
    ['## a‸', '{heading-2}', 'a‸'],
    ['a‸\n===', '{heading-3}', '### a‸'],
    ['«a\n\nb»', '{quote}', '> «a\n>\n> b»'],
    ['«a\n\nb»', '{quote}{quote}', '«a\n\nb»'],
    ['a‸\nb', '{table}', 'a\n\n| ‸ |  |\n| --- | --- |\n|  |  |\n\nb'],
    ['a\n‸', '{rule}', 'a\n\n---\n\n‸'],
    ['‸\n\na\n\n---', '{rule}', '***\n\n‸\n\na\n\n---'],
    ['«a\n```\nb\n```»', '{code-block}', '````\na\n```\nb\n```‸\n````'],
    ['«a\nb»', '{callout}', '> [!note]\n> a\n> b‸'],
    ['- a‸', '{math-block}', '- a\n\n  $$\n  ‸\n  $$'],
    ['a[^1] b‸\n\n[^1]: x\n', '{footnote}y', 'a[^1] b[^2]\n\n[^1]: x\n[^2]: y‸\n'],
  ])('at %j, with %s', check);
});
