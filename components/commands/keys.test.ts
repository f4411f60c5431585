import { expect, it } from 'vitest';
import { keyLabel, matchesKeys } from './keys';

const press = (key: string, code: string, held: object) => ({
  key,
  code,
  ctrlKey: false,
  metaKey: false,
  altKey: false,
  shiftKey: false,
  ...held,
});

it('maps Mod and Alt to each platform', () => {
  expect(matchesKeys(press('o', 'KeyO', { ctrlKey: true }), 'Mod+O', false)).toBe(true);
  expect(matchesKeys(press('o', 'KeyO', { ctrlKey: true }), 'Mod+O', true)).toBe(false);
  expect(matchesKeys(press('Dead', 'KeyN', { ctrlKey: true, altKey: true }), 'Alt+N', true)).toBe(true);
  expect([keyLabel('Mod+Shift+F', false), keyLabel('Mod+Shift+F', true)]).toEqual(['Ctrl+Shift+F', '⌘⇧F']);
});

it('leaves alone the keys that type a letter', () => {
  expect(matchesKeys(press('Dead', 'KeyN', { altKey: true }), 'Alt+N', true)).toBe(false);
  expect(matchesKeys(press('ń', 'KeyN', { ctrlKey: true, altKey: true }), 'Alt+N', false)).toBe(false);
});

it('goes by the letter, or by the position where there is no Latin one', () => {
  expect(matchesKeys(press('p', 'KeyR', { ctrlKey: true }), 'Mod+P', false)).toBe(true);
  expect(matchesKeys(press('з', 'KeyP', { ctrlKey: true }), 'Mod+P', false)).toBe(true);
});
