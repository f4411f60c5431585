import { expect, it } from 'vitest';
import { readNote } from '@/lib/vault/notes/read-note';
import { openVault } from '../support/open-vault';

it('tells a file that is really named like a short name from an alias', async () => {
  const local = await openVault({ 'draft~1.md': 'Real', 'A long name.md': 'Long' });
  expect(await local.run(readNote, { path: 'DRAFT~1.md' })).toMatchObject({ body: 'Real' });
  await expect(local.run(readNote, { path: 'ALONGN~1.md' })).rejects.toMatchObject({ code: 'invalid_path' });
});
