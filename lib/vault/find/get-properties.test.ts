import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { getSettings } from '../settings/get-settings';
import { getProperties, getPropertyValues } from './get-properties';

const TYPES = '.obsidian/types.json';

it('lists names and values from a token’s folders only, and from no excluded file', async () => {
  const local = await openVault({
    '.obsidian/app.json': '{"userIgnoreFilters":["Old/"]}',
    'Work/A.md': '---\nstate: open\n---\n',
    'Home/B.md': '---\nstate: secret\npin: 1\n---\n',
    'Old/C.md': '---\nstate: stale\nfax: 2\n---\n',
  });
  const limited = { as: local.agent({ folders: ['Work'] }) };
  expect((await local.run(getProperties)).properties.map(({ name }) => name)).toEqual(['pin', 'state']);
  expect((await local.run(getPropertyValues, { name: 'state' })).values).toHaveLength(2);
  expect(await local.run(getProperties, {}, limited)).toEqual({
    properties: [{ name: 'state', type: 'text', count: 1 }],
  });
  expect(await local.run(getPropertyValues, { name: 'state' }, limited)).toEqual({
    values: [{ value: 'open', count: 1 }],
  });
});

it('reads the vault’s types, but not for a token that is limited to folders', async () => {
  const types = { cast: 'multitext', seen: 'date', stars: 'a-plugin-type', odd: 3 };
  const local = await openVault({ [TYPES]: JSON.stringify({ types }), 'W/A.md': '' });
  const { property_types, warnings } = await local.run(getSettings);
  expect(property_types).toEqual({ cast: 'list', seen: 'date' });
  expect(warnings).toEqual([
    { code: 'invalid_setting', path: TYPES, message: expect.stringContaining('"odd"') },
  ]);
  const limited = await local.run(getSettings, {}, { as: local.agent({ folders: ['W'] }) });
  expect([limited.property_types, limited.warnings]).toEqual([{}, undefined]);
});

it.each(['{"types":', '{"types":[]}'])('warns of a types.json that holds %s', async (text) => {
  const { property_types, warnings } = await (await openVault({ [TYPES]: text })).run(getSettings);
  expect([property_types, warnings?.map(({ path }) => path)]).toEqual([{}, [TYPES]]);
});
