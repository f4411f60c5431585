import { expect, it } from 'vitest';
import type { Backend } from './backend';
import {
  all,
  at,
  author,
  commit,
  DAY_MS,
  decode,
  fileAt,
  pathsOf,
  present,
  revisionsAt,
  textOf,
  vaultWith,
  write,
} from './helpers';

export function storeSuite(backend: Backend): void {
  it('finds a file by another case or normal form', async () => {
    const { vault } = await vaultWith(backend, { 'Food/Pure\u0301e.md': 'smooth' });
    expect((await vault.find(at('food/PURÉE.md')))?.path).toBe('Food/Pure\u0301e.md');
    expect(await vault.spell(at('FOOD/new.md'))).toBe('Food/new.md');
    expect(await vault.spell(at('Other/New.md'))).toBe('Other/New.md');
  });

  it('tells files from folders, and notes from attachments', async () => {
    const { vault } = await vaultWith(backend, { 'F/a.md': 'é', 'F/b.png': 'png' });
    expect(await vault.find(at('F/a.md'))).toMatchObject({ kind: 'note', size: 2, version: 1 });
    expect(await vault.find(at('F/b.png'))).toMatchObject({ kind: 'attachment', size: 3 });
    expect(await vault.find(at('F'))).toBeUndefined();
    expect(await vault.findFolder(at('f'))).toBe('F');
    expect(await vault.findFolder(at('F/a.md'))).toBeUndefined();
    expect(await vault.findFolder(at('G'))).toBeUndefined();
  });

  it('reads a note byte for byte, with what was parsed from it', async () => {
    const head = '---\r\ntitle: Plan\r\nrank: 2\r\n---\r\n';
    const { vault } = await vaultWith(backend, { 'a.md': `${head}Body #work` });
    const note = present(await vault.readNote(at('a.md')));
    expect(decode(note.bytes)).toBe(`${head}Body #work`);
    expect(note).toMatchObject({
      title: 'Plan',
      metadata: { rank: 2 },
      tags: ['work'],
      warnings: [],
      bodyOffset: head.length,
    });
    expect(await vault.readNote(at('missing.md'))).toBeUndefined();
  });

  it('records an outside edit, move and deletion as changes by "disk"', async () => {
    const { vault, outside } = await vaultWith(backend, { 'a.md': 'one', 'keep.md': 'keep' });
    await outside.write('a.md', 'edited');
    expect(await textOf(vault, 'a.md')).toBe('edited');
    await outside.move('a.md', 'b.md');
    expect(await textOf(vault, 'b.md')).toBe('edited');
    await outside.remove('b.md');
    expect(await vault.find(at('b.md'))).toBeUndefined();
    expect((await revisionsAt(vault, 'b.md')).map(({ action, actor }) => [action, actor.kind])).toEqual([
      ['delete', 'disk'],
      ['move', 'disk'],
      ['update', 'disk'],
      ['create', 'token'],
    ]);
  });

  it('indexes the files that were there before it opened', async () => {
    const { open, outside } = await backend();
    await outside.write('F/a.md', 'one');
    const vault = await open();
    expect(await vault.indexed('until done')).toBe(true);
    expect(await vault.indexed('briefly')).toBe(true);
    expect(await vault.index.paths([])).toEqual(['F/a.md']);
  });

  it('keeps versions and history through a rebuild', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'one' });
    await commit(vault, write('a.md', 'two #tag'));
    await vault.rebuild();
    expect(await vault.readNote(at('a.md'))).toMatchObject({ file: { version: 2 }, tags: ['tag'] });
    expect(await revisionsAt(vault, 'a.md')).toHaveLength(2);
  });

  it('reports the progress of a rebuild, and refuses one that is cancelled', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'a', 'b.md': 'b' });
    const reports: unknown[] = [];
    await vault.rebuild({ onProgress: (progress) => reports.push(progress) });
    expect(reports.at(-1)).toEqual({ done: 2, total: 2 });
    await expect(vault.rebuild({ signal: AbortSignal.abort(new Error('Stop')) })).rejects.toThrow('Stop');
  });

  it('deletes nothing while its folder is missing, until the owner confirms', async () => {
    const { vault, outside } = await vaultWith(backend, { 'a.md': 'a', 'b.md': 'b' });
    await expect(vault.assertAvailable()).resolves.toBeUndefined();
    expect(await vault.confirmEmpty()).toBe(0);

    await outside.remove('');
    const refusal = { code: 'busy', details: { cause: 'folder_unavailable' } };
    await expect(vault.assertAvailable()).rejects.toMatchObject(refusal);
    await expect(commit(vault, write('c.md', 'c'))).rejects.toMatchObject(refusal);
    expect((await vault.health([])).notices).toMatchObject([{ code: 'folder_unavailable' }]);
    expect(await vault.history.trash(all)).toEqual([]);

    expect(await vault.confirmEmpty()).toBe(2);
    await expect(vault.assertAvailable()).resolves.toBeUndefined();
    expect((await pathsOf(vault.history.trash(all))).sort()).toEqual(['a.md', 'b.md']);
  });

  it('counts the notes within a scope', async () => {
    const { vault } = await vaultWith(backend, { 'F/a.md': 'a', 'F/b.png': 'b', 'c.md': 'c' });
    expect(await vault.health([])).toMatchObject({ note_count: 2, indexing: false, skipped: [] });
    expect(await vault.health(['F'])).toMatchObject({ note_count: 1 });
  });

  it('lists oversized notes within a scope, and refuses to read them', async () => {
    const { vault, outside } = await vaultWith(
      backend,
      { 'G/small.md': 'small' },
      { TEPHRA_MAX_NOTE_BYTES: '2000' },
    );
    await outside.write('F/big.md', 'x'.repeat(2001));
    await expect(vault.readNote(at('F/big.md'))).rejects.toMatchObject({ code: 'too_large' });
    expect(await vault.oversizedNotes([])).toEqual(['F/big.md']);
    expect(await vault.oversizedNotes(['G'])).toEqual([]);
    expect((await vault.health([])).skipped).toMatchObject([{ path: 'F/big.md' }]);
  });

  it('prunes expired versions, but not current or labelled ones', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'one' }, { TEPHRA_HISTORY_DAYS: '10' });
    for (const text of ['two', 'three']) await commit(vault, write('a.md', text));
    await vault.prompts.setLabel(await fileAt(vault, 'a.md'), 'stable', 1, author.actor);
    const second = present((await revisionsAt(vault, 'a.md'))[1]);

    await vault.prune(Date.now() + 9 * DAY_MS);
    expect(await revisionsAt(vault, 'a.md')).toHaveLength(3);
    await vault.prune(Date.now() + 11 * DAY_MS);
    expect(await revisionsAt(vault, 'a.md')).toMatchObject([{ version: 3 }, { version: 1 }]);
    expect(await vault.history.content(present(second.hash))).toBeUndefined();
  });

  it('purges a range of versions, or all but the current one', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'secret' });
    const first = await fileAt(vault, 'a.md');
    for (const text of ['two', 'three', 'four']) await commit(vault, write('a.md', text));

    await vault.purge(first.id, { after: 1, through: 2 });
    expect((await revisionsAt(vault, 'a.md')).map(({ version }) => version)).toEqual([4, 3, 1]);
    await vault.purge(first.id);
    expect(await revisionsAt(vault, 'a.md')).toMatchObject([{ version: 4 }]);
    expect(await vault.history.content(first.hash)).toBeUndefined();
    expect(await textOf(vault, 'a.md')).toBe('four');
  });

  it('counts files against the free bytes, and refuses a change that exceeds them', async () => {
    const { vault } = await vaultWith(backend, {}, { TEPHRA_MAX_VAULT_BYTES: '2000000' });
    const before = await vault.freeBytes();
    expect(before).toBeLessThanOrEqual(2_000_000);
    await commit(vault, write('a.bin', 'x'.repeat(50_000)));
    const free = await vault.freeBytes();
    expect(before - free).toBeGreaterThanOrEqual(50_000);
    await expect(commit(vault, write('b.bin', 'y'.repeat(free + 1)))).rejects.toMatchObject({
      code: 'quota_exceeded',
    });
  });

  it('keeps its files and history after it is closed', async () => {
    const { vault, open } = await vaultWith(backend, { 'a.md': 'one' });
    await commit(vault, write('a.md', 'two'));
    await vault.close();
    const reopened = await open();
    expect(await textOf(reopened, 'a.md')).toBe('two');
    expect(await revisionsAt(reopened, 'a.md')).toMatchObject([{ version: 2 }, { version: 1 }]);
  });
}
