import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import type { Backend } from './backend';
import { at, commit, createFolder, decode, move, present, remove, vaultWith, write } from './helpers';

export function rawFilesSuite(backend: Backend): void {
  it('lists every file and folder, hidden and empty ones included', async () => {
    const { vault, outside } = await vaultWith(backend, { 'F/a.md': 'abc' });
    await commit(vault, createFolder('Empty'));
    await outside.write('.obsidian/app.json', '{}');
    const { files, folders } = await vault.raw.list();
    expect(files).toMatchObject([
      { path: '.obsidian/app.json', size: 2 },
      { path: 'F/a.md', size: 3 },
    ]);
    expect(folders).toEqual(['.obsidian', 'Empty', 'F']);
  });

  it('opens listed files as they were, after they are replaced, moved or deleted', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'A', 'b.md': 'B', 'c.md': 'C', 'd.md': 'D' });
    const listing = await vault.raw.list();
    await commit(vault, write('a.md', 'replaced'), move('b.md', 'moved.md'), remove('c.md'));
    const texts = [];
    for (const { path } of listing.files) texts.push(await readText(present(await listing.open(path))));
    expect(texts).toEqual(['A', 'B', 'C', 'D']);
  });

  it('opens nothing for a listed file of which no copy is left', async () => {
    const { vault, outside } = await vaultWith(backend, { 'a.md': 'A' });
    await outside.write('.hidden', 'not in history');
    const listing = await vault.raw.list();
    await outside.remove('.hidden');
    expect(await listing.open(at('.hidden'))).toBeUndefined();
  });

  it('is empty only until it has a file, even a hidden one', async () => {
    const { vault, outside } = await vaultWith(backend);
    expect(await vault.raw.isEmpty()).toBe(true);
    await outside.write('.hidden', '');
    expect(await vault.raw.isEmpty()).toBe(false);
  });

  it('reads a file only if it is within the size given', async () => {
    const { raw } = (await vaultWith(backend, { 'F/a.txt': '12345' })).vault;
    expect(decode(await raw.read(at('F/a.txt'), 5))).toBe('12345');
    expect(await raw.read(at('F/a.txt'), 4)).toBeUndefined();
    expect(await raw.read(at('F'), 100)).toBeUndefined();
    expect(await raw.read(at('missing.txt'), 100)).toBeUndefined();
  });

  it('streams a file, or a range that includes its end', async () => {
    const { raw } = (await vaultWith(backend, { 'a.txt': '0123456789' })).vault;
    expect(await readText(await raw.stream(at('a.txt')))).toBe('0123456789');
    expect(await readText(await raw.stream(at('a.txt'), { start: 2, end: 4 }))).toBe('234');
    await expect(raw.stream(at('missing.txt'))).rejects.toThrow();
  });

  it('says whether a file or folder occupies a path', async () => {
    const { vault, outside } = await vaultWith(backend, { 'F/a.md': '' });
    await outside.write('.hidden', '');
    const answers = ['F', 'F/a.md', '.hidden', 'F/free.md', 'G/free.md'].map((path) =>
      vault.raw.isInTheWay(at(path)),
    );
    expect(await Promise.all(answers)).toEqual([true, true, true, false, false]);
  });

  it('has a writable temporary directory that is not part of the vault', async () => {
    const { raw } = (await vaultWith(backend)).vault;
    await writeFile(join(raw.temporaryDir, 'scratch.md'), 'scratch');
    expect((await raw.list()).files).toEqual([]);
  });
}
