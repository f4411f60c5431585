import { expect, it } from 'vitest';
import type { Revision } from '../history-types';
import type { VaultStore } from '../vault-store';
import type { Backend } from './backend';
import {
  all,
  at,
  author,
  commit,
  commitAs,
  createFolder,
  decode,
  fileAt,
  move,
  pageThrough,
  pathsOf,
  present,
  remove,
  revisionsAt,
  vaultWith,
  within,
  write,
} from './helpers';

async function latest(vault: VaultStore, path: string): Promise<Revision> {
  return present((await revisionsAt(vault, path))[0]);
}

export function historySuite(backend: Backend): void {
  it('numbers versions from 1 and keeps each with its author', async () => {
    const { vault } = await vaultWith(backend);
    expect(await vault.history.isEmpty()).toBe(true);
    expect(await commit(vault, write('a.md', 'one'))).toEqual(new Map([['a.md', 1]]));
    await commit(vault, write('a.md', 'two'));

    const revisions = await revisionsAt(vault, 'a.md');
    expect(revisions).toMatchObject([
      { version: 2, action: 'update', ...author },
      { version: 1, action: 'create', ...author },
    ]);
    expect(decode(await vault.history.content(present(revisions[1]?.hash)))).toBe('one');
    expect(await vault.history.isEmpty()).toBe(false);
  });

  it('follows a move, and shows only the revisions made within the scope', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'text' });
    await commit(vault, move('a.md', 'F/b.md'));
    const { id } = await fileAt(vault, 'F/b.md');
    const revisions = await pageThrough((slice) => vault.history.revisions(id, slice));
    expect(revisions.map(({ action, path }) => [action, path])).toEqual([
      ['move', 'F/b.md'],
      ['create', 'a.md'],
    ]);
    expect(await pathsOf(vault.history.revisions(id, within('F')))).toEqual(['F/b.md']);
  });

  it('still knows a deleted file by its path and id, but not by its content', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'one' });
    const { history } = vault;
    const { id, hash } = await fileAt(vault, 'a.md');
    expect(await history.file(id)).toMatchObject({ path: 'a.md', isDeleted: false });
    expect(await history.pathHolding(hash)).toBe('a.md');
    await commit(vault, remove('a.md'));
    expect(await history.fileId(at('A.md'))).toBe(id);
    expect(await history.file(id)).toMatchObject({ path: 'a.md', version: 2, isDeleted: true });
    expect(await history.pathHolding(hash)).toBeUndefined();
    expect(await history.fileId(at('never.md'))).toBeUndefined();
    expect(await history.file(id + 1)).toBeUndefined();
  });

  it('finds a revision by version, by change and by run', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'one' });
    const { history } = vault;
    const { id, hash } = await fileAt(vault, 'a.md');
    await commit(vault, write('other.md', ''));
    for (const text of ['two', 'three']) await commitAs(vault, { run: 'r1' }, write('a.md', text));

    const second = present(await history.revision(id, 2));
    expect(second).toMatchObject({ version: 2, run: 'r1', before: { path: 'a.md', hash } });
    expect(await history.nextRevision(id, 1)).toEqual(second);
    expect(await history.firstInRun(id, 'r1')).toEqual(second);
    expect(await history.firstSince(id, second.changeId)).toEqual(second);
    expect(await history.firstSince(id, (await latest(vault, 'other.md')).changeId)).toEqual(second);
    expect(await history.revision(id, 4)).toBeUndefined();
    expect(await history.nextRevision(id, 3)).toBeUndefined();
    expect(await history.firstInRun(id, 'r2')).toBeUndefined();
  });

  it('folds consecutive autosaves into one entry', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'one' });
    const { hash } = await fileAt(vault, 'a.md');
    for (const text of ['one t', 'one tw', 'one two'])
      await commitAs(vault, { isAutosave: true }, write('a.md', text));
    expect(await revisionsAt(vault, 'a.md')).toMatchObject([
      { version: 4, before: { hash } },
      { version: 1 },
    ]);
  });

  it('tells the link rewrites of a move from ordinary edits', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': '[[b]]', 'b.md': '' });
    const { id } = await fileAt(vault, 'a.md');
    await commit(vault, move('b.md', 'c.md'), write('a.md', '[[c]]'));
    await commit(vault, write('a.md', '[[c]] edited'));
    await commit(vault, move('c.md', 'd.md'), write('a.md', '[[d]] edited'));
    expect(await vault.history.linkRewritesAfter(id, 1)).toMatchObject([{ version: 2 }, { version: 4 }]);
    expect(await vault.history.linkRewritesAfter(id, 2)).toMatchObject([{ version: 4 }]);
  });

  it('groups revisions into changes, and changes into runs', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'a', 'b.md': 'b' });
    const { history } = vault;
    await commitAs(vault, { run: 'r1', call: 7, destroyed: 1 }, write('a.md', 'a2'), remove('b.md'));
    await commitAs(vault, { run: 'r2' }, write('c.md', 'c'));
    await commitAs(vault, { run: 'r1', call: 8 }, write('a.md', 'a3'));

    const changes = await history.changesOf('r1');
    expect(changes).toMatchObject([
      { call: 7, actorId: 't1', actorName: 'Scribe', reason: 'why not', isUndo: false, folders: [] },
      { call: 8 },
    ]);
    const first = present(changes[0]);
    expect(await history.change(first.id)).toEqual(first);
    expect(await history.change(first.id + 1000)).toBeUndefined();
    expect(await history.revisionsOf(first.id)).toMatchObject([
      { action: 'delete', path: 'b.md' },
      { action: 'update', path: 'a.md' },
    ]);
    expect(await history.tally('r1')).toEqual({ changes: 2, destroyed: 1 });
    expect(await history.tally('unknown')).toEqual({ changes: 0, destroyed: 0 });
    expect(await history.runsThatChanged((await fileAt(vault, 'a.md')).id)).toEqual(['r1']);
  });

  it('lists the changes to folders since a time, oldest first', async () => {
    const { vault } = await vaultWith(backend);
    await commit(vault, createFolder('F'));
    await commit(vault, write('a.md', 'no folder'));
    await commit(vault, { type: 'moveFolder', from: at('F'), to: at('G') });
    await commit(vault, { type: 'deleteFolder', path: at('G') });
    const changes = await vault.history.folderChangesSince(0);
    expect(changes.map(({ folders }) => folders)).toEqual([
      [{ to: 'F' }],
      [{ from: 'F', to: 'G' }],
      [{ from: 'G' }],
    ]);
    const last = present(changes.at(-1));
    expect(await vault.history.folderChangesSince(last.at)).toContainEqual(last);
    expect(await vault.history.folderChangesSince(last.at + 1)).toEqual([]);
  });

  it('lists where files were created, moved and deleted after a change', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'a', 'x.md': 'x' });
    const { changeId } = await latest(vault, 'a.md');
    for (const step of [write('a.md', 'edit'), write('n.md', 'n'), remove('x.md')]) await commit(vault, step);
    expect(await vault.history.hasMovesAfter(changeId)).toBe(false);
    await commit(vault, move('n.md', 'm.md'));
    expect(await vault.history.hasMovesAfter(changeId)).toBe(true);
    expect(await vault.history.hasMovesAfter((await latest(vault, 'm.md')).changeId)).toBe(false);
    const placements = await vault.history.placementsAfter(changeId);
    expect(placements.map(({ from, to, now }) => [from, to, now])).toEqual([
      [undefined, 'n.md', 'm.md'],
      ['x.md', undefined, undefined],
      ['n.md', 'm.md', 'm.md'],
    ]);
  });

  it('calls a run undone when all of it is, until an undo is itself undone', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'a', 'b.md': 'b' });
    const undoLatest = async (path: string, text: string): Promise<unknown> =>
      commitAs(vault, { undoes: [await latest(vault, path)] }, write(path, text));
    await commitAs(vault, { run: 'r1' }, write('a.md', 'a2'), write('b.md', 'b2'));

    await undoLatest('a.md', 'a');
    expect((await revisionsAt(vault, 'a.md')).map(({ isUndone }) => isUndone)).toEqual([false, true, false]);
    expect(await vault.history.change((await latest(vault, 'a.md')).changeId)).toMatchObject({
      isUndo: true,
    });
    expect(await vault.history.isUndone('r1')).toBe(false);
    await undoLatest('b.md', 'b');
    expect(await vault.history.isUndone('r1')).toBe(true);
    await undoLatest('b.md', 'b2');
    expect(await vault.history.isUndone('r1')).toBe(false);
    expect(await vault.history.isUndone('changed nothing')).toBe(false);
  });

  it('keeps deletions in the trash, newest first, until they are restored', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'A', 'b.md': 'B' });
    for (const path of ['a.md', 'b.md']) await commit(vault, remove(path));
    const trash = await pageThrough((slice) => vault.history.trash(slice));
    expect(trash).toMatchObject([
      { path: 'b.md', isSuperseded: false, previousDeletion: 0 },
      { path: 'a.md' },
    ]);
    const entry = present(trash[0]);
    expect(await vault.history.trashEntry(entry.id)).toEqual(entry);
    expect(decode(await vault.history.content(entry.before.hash))).toBe('B');

    await commit(vault, { ...write('b.md', 'B'), restores: true });
    expect(await pathsOf(vault.history.trash(all))).toEqual(['a.md']);
    expect(await vault.history.trashEntry(entry.id)).toBeUndefined();
  });

  it('keeps a deletion in the trash when its path is used again', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'first' });
    const { id } = await fileAt(vault, 'a.md');
    for (const step of [remove('a.md'), write('a.md', 'second'), remove('a.md')]) await commit(vault, step);
    const entries = await vault.history.trashOf(id);
    expect(entries).toMatchObject([
      { version: 4, isSuperseded: false, previousDeletion: 2 },
      { version: 2, isSuperseded: true, previousDeletion: 0 },
    ]);
    for (const entry of entries) expect(await vault.history.trashEntry(entry.id)).toEqual(entry);
  });
}
