import { expect, it } from 'vitest';
import type { VaultStore } from '../vault-store';
import type { Step } from '../writer-types';
import type { Backend } from './backend';
import {
  all,
  at,
  author,
  commit,
  createFolder,
  decode,
  fileAt,
  move,
  present,
  remove,
  revisionsAt,
  rowsOf,
  textOf,
  vaultWith,
  write,
} from './helpers';

export function writerSuite(backend: Backend): void {
  it('never uses a version twice at a path', async () => {
    const { vault } = await vaultWith(backend);
    const seen: number[] = [];
    for (const steps of [
      [write('a.md', '1')],
      [write('a.md', '2')],
      [remove('a.md')],
      [write('a.md', '3')],
      [move('a.md', 'b.md')],
      [write('a.md', '4')],
      [remove('a.md'), write('c.md', 'young')],
      [move('c.md', 'a.md')],
    ]) {
      const version = (await commit(vault, ...steps)).get('a.md');
      if (version) seen.push(version);
    }
    expect(seen).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });

  it('applies all steps or none', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'old', 'b.md': 'b', 'taken.md': 'taken' });
    await expect(commit(vault, write('a.md', 'new'), move('b.md', 'taken.md'))).rejects.toMatchObject({
      code: 'already_exists',
    });
    expect([await textOf(vault, 'a.md'), await textOf(vault, 'taken.md')]).toEqual(['old', 'taken']);
    expect(await revisionsAt(vault, 'a.md')).toHaveLength(1);
  });

  it('rolls back earlier steps when a later one collides with them', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'old', 'b.md': 'b' });
    const steps = [
      write('a.md', 'new'),
      remove('b.md'),
      write('x', 'a file'),
      write('x/y.md', 'below a file'),
    ];
    await expect(commit(vault, ...steps)).rejects.toThrow();
    expect([await textOf(vault, 'a.md'), await textOf(vault, 'b.md')]).toEqual(['old', 'b']);
    expect((await vault.raw.list()).files.map(({ path }) => path)).toEqual(['a.md', 'b.md']);
    expect(await revisionsAt(vault, 'a.md')).toHaveLength(1);
  });

  it('lets one writer in at a time, across handles', async () => {
    const { vault, open } = await vaultWith(backend, { 'count.md': '0' });
    const other = await open();
    const increment = (handle: VaultStore): Promise<unknown> =>
      handle.write(async (writer) => {
        const count = Number(decode(await writer.bytesOf(present(await writer.find(at('count.md'))))));
        return writer.commit([write('count.md', String(count + 1))], author);
      });
    await Promise.all(Array.from({ length: 40 }, (_, turn) => increment(turn % 2 ? other : vault)));
    expect(await textOf(vault, 'count.md')).toBe('40');
  });

  it('refuses a nested write, and releases the lock after a failure', async () => {
    const { vault } = await vaultWith(backend);
    await expect(vault.write(() => commit(vault, write('a.md', 'nested')))).rejects.toThrow();
    expect(await commit(vault, write('a.md', 'one'))).toEqual(new Map([['a.md', 1]]));
  });

  it('runs the work again if the file changes outside before the commit', async () => {
    const { vault, outside } = await vaultWith(backend, { 'a.md': 'one' });
    const read: (string | undefined)[] = [];
    await vault.write(async (writer) => {
      const text = decode(await writer.bytesOf(present(await writer.find(at('a.md')))));
      if (read.push(text) === 1) await outside.write('a.md', 'edited');
      await writer.commit([write('a.md', `${text}!`)], author);
    });
    expect(read).toEqual(['one', 'edited']);
    expect(await textOf(vault, 'a.md')).toBe('edited!');
  });

  it('looks at the files for `find`, but not for `known` or `bytesOf`', async () => {
    const { vault, outside } = await vaultWith(backend, { 'a.md': 'one' });
    await vault.write(async (writer) => {
      const first = present(await writer.find(at('A.md')));
      await outside.write('a.md', 'edited');
      expect(await writer.known(at('a.md'))).toMatchObject({ version: 1 });
      expect(await writer.find(at('a.md'))).toMatchObject({ version: 2 });
      expect(decode(await writer.bytesOf(first))).toBe('one');
      expect(await writer.known(at('missing.md'))).toBeUndefined();
    });
  });

  it('lists all that is below a folder, outside additions included', async () => {
    const { vault, outside } = await vaultWith(backend, { 'F/a.md': 'a', 'F2/other.md': 'other' });
    await outside.write('F/G/b.md', 'b');
    const { files, folders } = await vault.write((writer) => writer.contentsOf(at('F')));
    expect(files.map(({ path }) => path)).toEqual(['F/G/b.md', 'F/a.md']);
    expect(folders).toEqual(['F', 'F/G']);
  });

  it('calls a large note or many steps heavy, and a short note light', async () => {
    const { vault } = await vaultWith(backend);
    const isHeavy = (steps: Step[]): Promise<boolean> => vault.write((writer) => writer.isHeavy(steps));
    expect(await isHeavy([write('a.md', 'short')])).toBe(false);
    expect(await isHeavy([write('a.md', 'word '.repeat(200_000))])).toBe(true);
    expect(await isHeavy(Array.from({ length: 500 }, (_, n) => write(`${n}.md`, 'short')))).toBe(true);
  });

  it('writes a hidden file without indexing or versioning it', async () => {
    const { vault } = await vaultWith(backend);
    await vault.write((writer) => writer.writeHidden(at('.obsidian/app.json'), Buffer.from('{}')));
    await vault.rebuild();
    expect(decode(await vault.raw.read(at('.obsidian/app.json'), 100))).toBe('{}');
    expect(await vault.index.paths([])).toEqual([]);
    expect(await vault.history.isEmpty()).toBe(true);
  });

  it('gives a written file the modification time that the step names', async () => {
    const { vault } = await vaultWith(backend);
    const modified = new Date('2020-02-02T02:02:02Z');
    await commit(vault, { ...write('a.md', 'one'), modified });
    expect(await fileAt(vault, 'a.md')).toMatchObject({ updated: modified.getTime() });
  });

  it('refuses a file in place of a folder, and a folder in place of a file', async () => {
    const { vault } = await vaultWith(backend, { 'F/a.md': 'a' });
    for (const step of [write('F', 'text'), write('F/a.md/b.md', 'text'), createFolder('F/a.md')])
      await expect(commit(vault, step)).rejects.toMatchObject({ code: 'already_exists' });
  });

  it('renames a file to another case of its name', async () => {
    const { vault } = await vaultWith(backend, { 'plan.md': 'text' });
    const { id } = await fileAt(vault, 'plan.md');
    await commit(vault, move('plan.md', 'Plan.md'));
    expect(await fileAt(vault, 'Plan.md')).toMatchObject({ id, path: 'Plan.md' });
    expect((await vault.raw.list()).files).toMatchObject([{ path: 'Plan.md' }]);
  });

  it('swaps two files with `lift` and `setDown`, each keeping its history', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'A', 'b.md': 'B' });
    const [a, b] = [await fileAt(vault, 'a.md'), await fileAt(vault, 'b.md')];
    await commit(
      vault,
      { type: 'lift', path: a.path },
      { type: 'lift', path: b.path },
      { type: 'setDown', from: a.path, to: b.path, bytes: Buffer.from('A') },
      { type: 'setDown', from: b.path, to: a.path, bytes: Buffer.from('B, edited') },
    );
    expect([await textOf(vault, 'a.md'), await textOf(vault, 'b.md')]).toEqual(['B, edited', 'A']);
    expect([(await fileAt(vault, 'a.md')).id, (await fileAt(vault, 'b.md')).id]).toEqual([b.id, a.id]);
    expect((await revisionsAt(vault, 'a.md')).map(({ action }) => action)).toEqual([
      'update',
      'move',
      'create',
    ]);
  });

  it('moves a folder with its files, empty folders and hidden files', async () => {
    const { vault, outside } = await vaultWith(backend, { 'F/a.md': 'a' });
    await commit(vault, createFolder('F/Empty'));
    await outside.write('F/.hidden', 'hidden');
    const { id } = await fileAt(vault, 'F/a.md');
    expect(await commit(vault, { type: 'moveFolder', from: at('F'), to: at('G/H') })).toEqual(
      new Map([['G/H/a.md', 2]]),
    );
    expect(await fileAt(vault, 'G/H/a.md')).toMatchObject({ id });
    expect((await vault.index.tree([])).folders).toEqual(['G', 'G/H', 'G/H/Empty']);
    expect(decode(await vault.raw.read(at('G/H/.hidden'), 100))).toBe('hidden');
  });

  it('moves only hidden files with `moveUnlisted`, and overwrites none', async () => {
    const { vault, outside } = await vaultWith(backend, { 'F/a.md': 'a', 'G/b.md': 'b' });
    for (const path of ['F/.moves', 'F/.both', 'G/.both']) await outside.write(path, path);
    await commit(vault, { type: 'moveUnlisted', from: at('F'), to: at('G') });
    const paths = (await vault.raw.list()).files.map(({ path }) => path);
    expect(paths.sort()).toEqual(['F/.both', 'F/a.md', 'G/.both', 'G/.moves', 'G/b.md']);
    expect(decode(await vault.raw.read(at('G/.both'), 100))).toBe('G/.both');
  });

  it('creates a folder with its parents, and deletes one only if it is empty', async () => {
    const { vault } = await vaultWith(backend, { 'Full/a.md': 'a' });
    await commit(vault, createFolder('F/G'));
    expect((await vault.index.tree([])).folders).toEqual(['F', 'F/G', 'Full']);
    await commit(
      vault,
      { type: 'deleteFolder', path: at('F/G') },
      { type: 'deleteFolder', path: at('Full') },
    );
    expect((await vault.index.tree([])).folders).toEqual(['F', 'Full']);
    expect(await textOf(vault, 'Full/a.md')).toBe('a');
  });

  it("continues a deleted file's history at another path with `revives`", async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'one' });
    const { id } = await fileAt(vault, 'a.md');
    await commit(vault, remove('a.md'));
    await commit(vault, { ...write('b.md', 'one'), restores: true, revives: id });
    expect(await fileAt(vault, 'b.md')).toMatchObject({ id, version: 3 });
    expect((await revisionsAt(vault, 'b.md')).map(({ action }) => action)).toEqual([
      'restore',
      'delete',
      'create',
    ]);
    expect(await vault.history.trash(all)).toEqual([]);
  });

  it('takes a superseded deletion out of the trash with `recovers`', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'old' });
    await commit(vault, remove('a.md'));
    await commit(vault, write('a.md', 'unrelated'));
    const { fileId, version } = present((await rowsOf(vault.history.trash(all)))[0]);
    await commit(vault, { ...write('b.md', 'old'), restores: true, recovers: { fileId, version } });
    expect(await vault.history.trash(all)).toEqual([]);
    expect(await textOf(vault, 'a.md')).toBe('unrelated');
  });

  it('refuses a whole change that would exceed the limit on files', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'a' }, { TEPHRA_MAX_VAULT_FILES: '2' });
    await expect(commit(vault, write('b.md', 'b'), write('c.md', 'c'))).rejects.toMatchObject({
      code: 'quota_exceeded',
    });
    expect(await vault.index.paths([])).toEqual(['a.md']);
  });
}
