import { expect, it } from 'vitest';
import type { VaultEvent } from '../../../shapes/vault';
import type { Backend } from './backend';
import { author, commit, fileAt, move, remove, vaultWith, write } from './helpers';

export function promptsSuite(backend: Backend): void {
  it('lists the notes below a folder in the order of their creation, within a scope', async () => {
    const { vault } = await vaultWith(backend, {
      'P/z.md': '---\nmodel: small\n---\n',
      'P/x.png': '',
      'P2/n.md': '',
      'P/old.md': '',
    });
    await commit(vault, write('P/G/a.md', ''), remove('P/old.md'));
    expect(await vault.prompts.notesBelow('p', [])).toMatchObject([
      { path: 'P/z.md', title: 'z', version: 1, metadata: { model: 'small' }, uses: 0 },
      { path: 'P/G/a.md' },
    ]);
    expect(await vault.prompts.notesBelow('P', ['P/G'])).toMatchObject([{ path: 'P/G/a.md' }]);
  });

  it('sets, moves and removes labels, announcing each without making a version', async () => {
    const { vault } = await vaultWith(backend, { 'P/a.md': 'one' });
    await commit(vault, write('P/a.md', 'two'));
    const file = await fileAt(vault, 'P/a.md');
    const heard: VaultEvent[] = [];
    await vault.events.subscribe(({ event }) => heard.push(event));
    const edits = [
      ['stable', 1],
      ['beta', 2],
      ['stable', 2],
      ['beta', undefined],
    ] as const;
    for (const [label, version] of edits) await vault.prompts.setLabel(file, label, version, author.actor);

    const [note] = await vault.prompts.notesBelow('P', []);
    expect(note?.labels).toEqual(new Map([['stable', 2]]));
    expect(note?.version).toBe(2);
    await expect
      .poll(() => heard)
      .toMatchObject(edits.map(() => ({ action: 'update', path: 'P/a.md', actor: 'Scribe' })));
  });

  it('counts uses by version, and keeps them and labels through a move and a rebuild', async () => {
    const { vault } = await vaultWith(backend, { 'P/a.md': 'one' });
    const file = await fileAt(vault, 'P/a.md');
    expect(await vault.prompts.uses(file.id)).toEqual([]);
    await vault.prompts.setLabel(file, 'stable', 1, author.actor);
    await commit(vault, write('P/a.md', 'two'));
    for (const version of [1, 2, 1]) await vault.prompts.countUse(file.id, version);
    await commit(vault, move('P/a.md', 'P/b.md'));
    await vault.rebuild();

    const uses = await vault.prompts.uses(file.id);
    expect(Object.fromEntries(uses.map(({ version, count }) => [version, count]))).toEqual({ 1: 2, 2: 1 });
    const [note] = await vault.prompts.notesBelow('P', []);
    expect(note).toMatchObject({ path: 'P/b.md', uses: 3 });
    expect(note?.labels).toEqual(new Map([['stable', 1]]));
  });
}
