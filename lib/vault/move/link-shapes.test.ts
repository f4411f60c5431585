import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { undoLatest } from '@/e2e/support/oversight';
import { move, runAll } from '@/e2e/support/run-calls';
import { moveNote } from './move-note';

it.each([
  ['a table cell', '| a |\n|---|\n| [[@\\|gate]] ![[@#Ports\\|80]] |\n'],
  ["a property's sentence", '---\nexample: A long one that links to [[@]] and goes on!\n---\n'],
  ["a property's list", '---\nrelated:\n  - "[[@#^807d32]]"\n  - "see [[@|it]], twice"\nempty:\n---\n'],
])('renames a link in %s, keeps the rest, and undoes that', async (_, form) => {
  const [before, after] = ['Host — Gate (VM 111)', 'Host - Gate (VM 111)'];
  const files = { [`${before}.md`]: 'host', 'A.md': form.replaceAll('@', before) };
  const local = await openVault(files);
  await runAll(local, [move(before, after)], local.agent());
  expect(local.files()['A.md']).toBe(form.replaceAll('@', after));
  await undoLatest(local);
  expect(local.files()).toEqual(files);
});

it('names the notes and canvases that are too large to mend, to those who may see them', async () => {
  const large = `[[Pump]] ${'x'.repeat(3000)}`;
  const files = {
    'W/Pump.md': 'p',
    'Big.md': large,
    'Map.canvas': JSON.stringify({ nodes: [{ text: large }] }),
  };
  const local = await openVault(files, { TEPHRA_MAX_NOTE_BYTES: '2000' });
  expect((await local.run(moveNote, { path: 'W/Pump', new_path: 'W/Well' })).warnings).toEqual([
    {
      code: 'links_not_checked',
      message: expect.stringContaining('"Big.md", "Map.canvas" were not checked'),
    },
  ]);
  const as = local.agent({ folders: ['W'] });
  expect(await local.run(moveNote, { path: 'W/Well', new_path: 'W/Pump' }, { as })).not.toHaveProperty(
    'warnings',
  );
});
