import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { complete } from './complete';
import { FILES, NOTES, TAGS } from './resources/uri';

it.each([
  [NOTES, 'Plan.md'],
  [FILES, 'cup.png'],
  [TAGS, 'fresh'],
])('completes %s without excluded files', async (uri, value) => {
  const { services, owner } = await openVault({
    '.obsidian/app.json': '{"userIgnoreFilters": ["Attic/"]}',
    'Plan.md': '#fresh',
    'cup.png': 'png',
    'Attic/Old.md': '#dusty',
    'Attic/old.png': 'png',
  });
  const asked = { ref: { type: 'ref/resource', uri }, argument: { name: 'path', value: '' } } as const;
  expect((await complete({ services, caller: owner }, asked)).completion.values).toEqual([value]);
});
