import { rmSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { temporaryDir } from '@/e2e/support/files';
import { loadConfig } from '../../config';
import { locateVault } from '../vault/location';
import { SqliteVault } from '../vault/sqlite-vault';
import type { NumberedEvent } from './event-types';
import type { VaultPath } from './vault-path';
import type { VaultStore } from './vault-store';
import type { Author, Step } from './writer-types';

/** Opens handles on one new vault, as several nodes would. */
type Backend = () => () => VaultStore;

const BACKENDS: Record<string, Backend> = {
  'files and SQLite': () => {
    const data = temporaryDir();
    const handles: VaultStore[] = [];
    onTestFinished(async () => {
      for (const handle of handles) await handle.close();
      rmSync(data, { recursive: true });
    });
    return () => {
      handles.push(
        new SqliteVault(locateVault(loadConfig({ TEPHRA_DATA: data }), 'owner'), { pollSeconds: 0 }),
      );
      return handles[handles.length - 1];
    };
  },
};

const author: Author = { actor: { kind: 'token', id: 't1', name: 'Scribe' }, reason: 'why not' };
const all = { scope: [], limit: 100 };
const at = (path: string) => path as VaultPath;
const write = (path: string, text: string): Step => ({
  type: 'write',
  path: at(path),
  bytes: Buffer.from(text),
});
const move = (from: string, to: string): Step => ({ type: 'move', from: at(from), to: at(to) });
const remove = (path: string): Step => ({ type: 'delete', path: at(path) });
const commit = (vault: VaultStore, ...steps: Step[]) => vault.write((writer) => writer.commit(steps, author));
const textOf = async (vault: VaultStore, path: string) => String((await vault.readNote(at(path)))?.bytes);

describe.each(Object.entries(BACKENDS))('the store contract: %s', (_, backend) => {
  it('numbers versions from 1 and keeps each with its author', async () => {
    const vault = backend()();
    expect(await commit(vault, write('a.md', 'one'))).toEqual(new Map([['a.md', 1]]));
    await commit(vault, write('a.md', 'two'));

    const revisions = await vault.history.revisions((await vault.history.fileId(at('a.md'))) ?? 0, all);
    expect(revisions.map(({ row }) => row)).toMatchObject([
      { version: 2, action: 'update', ...author },
      { version: 1, action: 'create', ...author },
    ]);
    expect(String(await vault.history.content(revisions[1].row.hash ?? ''))).toBe('one');
  });

  it('never uses a version twice at a path', async () => {
    const vault = backend()();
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

  it('lets history follow a move', async () => {
    const vault = backend()();
    await commit(vault, write('a.md', 'text'));
    await commit(vault, move('a.md', 'F/b.md'));
    const revisions = await vault.history.revisions((await vault.history.fileId(at('F/b.md'))) ?? 0, all);
    expect(revisions.map(({ row }) => [row.action, row.path])).toEqual([
      ['move', 'F/b.md'],
      ['create', 'a.md'],
    ]);
  });

  it('finds a file by another case or normal form', async () => {
    const vault = backend()();
    await commit(vault, write('Food/Pure\u0301e.md', 'smooth'));
    expect((await vault.find(at('food/PURÉE.md')))?.path).toBe('Food/Pure\u0301e.md');
    expect(await vault.spell(at('FOOD/new.md'))).toBe('Food/new.md');
  });

  it('applies all steps or none', async () => {
    const vault = backend()();
    await commit(vault, write('a.md', 'old'), write('b.md', 'b'), write('taken.md', 'taken'));
    await expect(commit(vault, write('a.md', 'new'), move('b.md', 'taken.md'))).rejects.toMatchObject({
      code: 'already_exists',
    });
    expect([await textOf(vault, 'a.md'), await textOf(vault, 'taken.md')]).toEqual(['old', 'taken']);
  });

  it('lets one writer in at a time, across handles', async () => {
    const open = backend();
    const vaults = [open(), open()];
    await commit(vaults[0], write('count.md', '0'));
    const increment = (vault: VaultStore) =>
      vault.write(async (writer) => {
        const file = await writer.find(at('count.md'));
        const count = file && Number(String(await writer.bytesOf(file)));
        return writer.commit([write('count.md', String(Number(count) + 1))], author);
      });
    await Promise.all(Array.from({ length: 40 }, (_, turn) => increment(vaults[turn % 2])));
    expect(await textOf(vaults[0], 'count.md')).toBe('40');
  });

  it('tells subscribers of changes made through any handle, and lets them resume', async () => {
    const open = backend();
    const [first, second] = [open(), open()];
    await Promise.all([first.indexed('until done'), second.indexed('until done')]);
    const heard: NumberedEvent[] = [];
    const subscription = await first.events.subscribe((event) => heard.push(event));
    await commit(second, write('a.md', 'one'));
    await expect
      .poll(() => heard.map(({ event }) => event))
      .toMatchObject([{ action: 'create', path: 'a.md', version: 1 }]);
    subscription.stop();

    await commit(second, remove('a.md'));
    const missed: NumberedEvent[] = [];
    await first.events.subscribe((event) => missed.push(event), heard[0].id);
    expect(missed.map(({ event }) => event)).toMatchObject([{ action: 'delete', path: 'a.md' }]);
    expect(heard).toHaveLength(1);
  });

  it('asks a subscriber that it cannot resume to refresh', async () => {
    const heard: NumberedEvent[] = [];
    await backend()().events.subscribe((event) => heard.push(event), 9999);
    expect(heard[0].event).toEqual({ type: 'refresh' });
  });

  it('keeps versions and history through a rebuild', async () => {
    const vault = backend()();
    await commit(vault, write('a.md', 'one'));
    await commit(vault, write('a.md', 'two #tag'));
    await vault.rebuild();
    expect(await vault.readNote(at('a.md'))).toMatchObject({ file: { version: 2 }, tags: ['tag'] });
    expect(await vault.history.revisions((await vault.history.fileId(at('a.md'))) ?? 0, all)).toHaveLength(2);
  });
});
