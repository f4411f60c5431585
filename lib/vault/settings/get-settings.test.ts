import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { searchNotes } from '../find/search-notes';
import { getSettings } from './get-settings';

const APP = '.obsidian/app.json';
const GOOD = '{\n  "attachmentFolderPath": "Pièces",\n  "useMarkdownLinks": true\n}';

it.each([
  ['a trailing comma', GOOD.replace('true', 'true,'), 'is not valid JSON at line 4'],
  ['a comment', `// mine\n${GOOD}`, 'is not valid JSON'],
  ['the marks of a merge', `{\n<<<<<<< HEAD\n}`, 'is not valid JSON at line 2'],
  ['a cut', GOOD.slice(0, 20), 'is not valid JSON'],
  ['nothing', '', 'is empty'],
  ['a list', '[]', 'does not hold a JSON object'],
  ['over a megabyte', GOOD + ' '.repeat(1024 * 1024), 'is larger than 1 MiB'],
])('names a settings file with %s, and goes on with the defaults', async (_, text, problem) => {
  const local = await openVault({ [APP]: text, '.obsidian/templates.json': '{"folder":"T"}', 'A.md': 'rye' });
  expect(await local.run(getSettings)).toMatchObject({
    attachment_folder: '',
    templates: { folder: 'T' },
    warnings: [
      { code: 'unreadable_settings', path: APP, message: expect.stringContaining(`"${APP}" ${problem}`) },
    ],
  });
  expect((await local.run(searchNotes, { query: 'rye' })).results).toHaveLength(1);
});

it('names each broken file, but to no token that is limited to folders', async () => {
  const paths = [APP, '.obsidian/daily-notes.json', '.obsidian/templates.json'];
  const local = await openVault({ ...Object.fromEntries(paths.map((path) => [path, '{,}'])), 'W/A.md': '' });
  expect((await local.run(getSettings)).warnings?.map(({ path }) => path)).toEqual(paths);
  expect(await local.run(getSettings, {}, { as: local.agent({ folders: ['W'] }) })).not.toHaveProperty(
    'warnings',
  );
});

it('names a value that it cannot use, and keeps the others', async () => {
  const local = await openVault({ [APP]: GOOD.replace('true', '"yes", "newLinkFormat": null, "other": 1') });
  expect(await local.run(getSettings)).toMatchObject({
    attachment_folder: 'Pièces',
    markdown_links: false,
    link_format: 'shortest',
    warnings: [
      { code: 'invalid_setting', path: APP, message: expect.stringContaining('"useMarkdownLinks"') },
    ],
  });
});

it('says so when the settings are behind a symbolic link', async () => {
  const local = await openVault({ 'Shared/app.json': GOOD });
  symlinkSync('Shared', join(local.folder, '.obsidian'));
  const { attachment_folder, warnings = [] } = await local.run(getSettings);
  expect([attachment_folder, warnings[0]?.message]).toEqual(['', expect.stringContaining('symbolic link')]);
});

it.each([
  ['a byte order mark', Buffer.from(`\ufeff${GOOD}`)],
  ['CRLF', Buffer.from(GOOD.replaceAll('\n', '\r\n'))],
  ['UTF-16', Buffer.from(`\ufeff${GOOD}`, 'utf16le')],
  ['Windows-1252', Buffer.from(GOOD, 'latin1')],
])('reads settings saved with %s, and misses no file that is absent', async (_, bytes) => {
  const settings = await (await openVault({ [APP]: bytes })).run(getSettings);
  expect(settings).toMatchObject({ attachment_folder: 'Pièces', markdown_links: true });
  expect(settings).not.toHaveProperty('warnings');
});
