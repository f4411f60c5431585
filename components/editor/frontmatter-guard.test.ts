import { expect, it } from 'vitest';
import { after } from '@/e2e/support/keyboard';

const YAML = '---\ntags:\n  - a\n---';

it.each([
  ['\n‸# Welcome', '{Backspace}{DeleteWord}', '\n‸# Welcome'],
  ['\nBody‸', '{Top}x', '\nx‸Body'],
  ['\nBody‸', '{SelectAll}x', '\nx‸'],
  ['\nBody‸', '{SelectAll}{bold}{quote}', '\n> **«Body»**'],
  ['‸', 'x', '\nx‸'],
  ['‸', '{Enter}', '\n\n‸'],
  ['\n| ‸a |\n| - |', '{Backspace}', '\n| ‸a |\n| - |'],
])('keeps the frontmatter before %j, with %s', (body, keys, expected) =>
  expect(after(YAML + body, keys)).toBe(YAML + expected),
);

it('lets frontmatter be typed or mended until the cursor leaves it', () => {
  expect(after('‸', '---{Enter}a: 1{Enter}---{Enter}b{Top}c')).toBe('---\na: 1\n---\nc‸b');
  expect(after('---\na: [1‸\n---\n', '] # ok')).toBe('---\na: [1] # ok‸\n---\n');
});

it('leaves the frontmatter to the keys in source mode', () =>
  expect(after(`${YAML}\nBody‸`, '{Top}x', { isLive: false })).toBe(`x‸${YAML}\nBody`));
