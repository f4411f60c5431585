import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadConfig } from '../../config';
import { isTephraError } from '../../errors';
import { parseVaultPath } from './vault-path';

const { limits } = loadConfig({});

it.each([
  ['', 'empty'],
  ['../x.md', '".."'],
  ['a/../../x.md', '".."'],
  ['%2e%2e/x.md', '".."'],
  ['..%2Fx.md', '".."'],
  ['a/%252e%252e%255cx.md', '".."'],
  ['/etc/passwd', 'absolute'],
  ['C:/x.md', 'absolute'],
  ['a\\b.md', 'backslash'],
  ['a//b.md', 'empty name'],
  ['a\0.md', 'control'],
  ['a\ud800.md', 'broken Unicode'],
  ['.obsidian/app.json', 'hidden'],
  ['a/.git/config', 'hidden'],
  [`${'é'.repeat(128)}.md`, 'TEPHRA_MAX_NAME_BYTES'],
  [`${'a/'.repeat(33)}x.md`, 'TEPHRA_MAX_FOLDER_DEPTH'],
  [`${'a'.repeat(200)}/`.repeat(6) + 'x.md', 'TEPHRA_MAX_PATH_BYTES'],
])('refuses %j', (path, cause) => {
  expect(() => parseVaultPath(path, limits)).toThrow(cause);
});

it.each([
  '100% #1? a+b.md',
  'v1..2/notes...md',
  '🗂️ hub.md',
  'a%20b.md',
  `${'a/'.repeat(32)}x.md`,
  'x'.repeat(255),
])('takes %j as it is', (path) => expect(parseVaultPath(path, limits)).toBe(path));

it('accepts no path that leaves the folder', () => {
  const piece = fc.constantFrom('..', '.', '/', '\\', 'a', 'é', '%2e', '%2f', ' ', '\0', ':');
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 10 }), (input) => {
      try {
        return resolve('/vault', parseVaultPath(input, limits)).startsWith('/vault/');
      } catch (error) {
        return isTephraError(error, 'invalid_path');
      }
    }),
    { seed: 1, numRuns: 5000 },
  );
});
