import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { undoLatest } from '@/e2e/support/oversight';
import { move, runAll } from '@/e2e/support/run-calls';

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
