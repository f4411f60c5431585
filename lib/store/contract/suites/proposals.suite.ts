import { expect, it } from 'vitest';
import type { HeldBy, ProposalStatus } from '../../../shapes/review';
import type { ProposalDraft } from '../proposal-types';
import type { VaultStore } from '../vault-store';
import type { Author } from '../writer-types';
import type { Backend } from './backend';
import {
  all,
  at,
  author,
  commitAs,
  decode,
  fileAt,
  pageThrough,
  pathsOf,
  present,
  revisionsAt,
  textOf,
  vaultWith,
  write,
} from './helpers';

function draft(path: string, text = 'proposed'): ProposalDraft {
  return { kind: 'write', path: at(path), bytes: Buffer.from(text) };
}

function propose(
  vault: VaultStore,
  drafts: ProposalDraft[],
  by: Partial<Author> = {},
  heldBy: HeldBy = 'access',
): Promise<string[]> {
  return vault.write((writer) => writer.propose(drafts, { ...author, ...by }, heldBy));
}

function reject(vault: VaultStore, id: string): Promise<void> {
  return vault.write((writer) => writer.decide({ id, status: 'rejected', comment: 'No' }));
}

export function proposalsSuite(backend: Backend): void {
  it('stores a proposal with its contents, and changes no file', async () => {
    const { vault } = await vaultWith(backend, { 'F/a.md': 'old' });
    const { fileId, changeId, hash } = present((await revisionsAt(vault, 'F/a.md'))[0]);
    const change = { ...draft('F/a.md', 'new'), fileId, folders: ['F'], base: Buffer.from('old') };
    const [id = ''] = await propose(vault, [change], { run: 'r1', call: 3 }, 'policy');

    const stored = present(await vault.proposals.get(id));
    expect(stored).toMatchObject({ ...author, id, status: 'pending', heldBy: 'policy', run: 'r1', call: 3 });
    expect(stored).toMatchObject({
      kind: 'write',
      path: 'F/a.md',
      fileId,
      folders: ['F'],
      baseHash: hash,
      lastChange: changeId,
    });
    expect(decode(await vault.history.content(present(stored.hash)))).toBe('new');
    expect(await textOf(vault, 'F/a.md')).toBe('old');
    expect(await vault.proposals.get('unknown')).toBeUndefined();
  });

  it('lists pending proposals oldest first, and decided ones newest first', async () => {
    const { vault } = await vaultWith(backend);
    const ids = await propose(vault, [draft('b.md'), draft('a.md'), draft('c.md')]);
    const list = async (status: ProposalStatus): Promise<string[]> =>
      (await pageThrough((slice) => vault.proposals.list({ status }, slice))).map(({ id }) => id);
    expect(await list('pending')).toEqual(ids);
    for (const id of ids) await reject(vault, id);
    expect(await list('rejected')).toEqual(ids.toReversed());
    expect(await list('pending')).toEqual([]);
  });

  it('filters and counts pending proposals by run and actor', async () => {
    const { vault } = await vaultWith(backend);
    const { proposals } = vault;
    const [, decided = ''] = await propose(vault, [draft('a.md'), draft('decided.md')], { run: 'r1' });
    await reject(vault, decided);
    const actor = { kind: 'token', id: 't2', name: 'Hasty' } as const;
    await propose(vault, [draft('b.md'), draft('c.md')], { run: 'r2', actor }, 'brake');

    expect(await pathsOf(proposals.list({ status: 'pending', run: 'r1' }, all))).toEqual(['a.md']);
    expect(await pathsOf(proposals.list({ status: 'pending', actorId: 't2' }, all))).toEqual([
      'b.md',
      'c.md',
    ]);
    expect([await proposals.pendingIn('r1'), await proposals.pendingIn('r3')]).toEqual([1, 0]);
    expect(await proposals.summary()).toEqual({
      pending_count: 3,
      braked: [{ run_id: 'r2', actor: 'Hasty', count: 2 }],
    });
  });

  it('accepts a proposal with its commit, and attaches those that build on it', async () => {
    const { vault } = await vaultWith(backend);
    const [id = ''] = await propose(vault, [draft('a.md')]);
    const madeBy = present(await vault.proposals.get(id)).position;
    const [later = ''] = await propose(vault, [{ ...draft('a.md', 'more'), madeBy }]);
    await commitAs(vault, { accepts: { id, path: at('a.md'), edited: true } }, write('a.md', 'edited'));
    expect(await vault.proposals.get(id)).toMatchObject({ status: 'accepted', edited: true, version: 1 });
    expect(await vault.proposals.get(later)).toMatchObject({
      status: 'pending',
      fileId: (await fileAt(vault, 'a.md')).id,
    });
  });

  it('decides a proposal only once', async () => {
    const { vault } = await vaultWith(backend);
    const [id = ''] = await propose(vault, [draft('a.md')]);
    await reject(vault, id);
    await expect(reject(vault, id)).rejects.toMatchObject({ code: 'version_conflict' });
    const accepting = commitAs(vault, { accepts: { id, path: at('a.md') } }, write('a.md', 'proposed'));
    await expect(accepting).rejects.toMatchObject({ code: 'version_conflict' });
    expect(await vault.proposals.get(id)).toMatchObject({ status: 'rejected', comment: 'No' });
    expect(await vault.find(at('a.md'))).toBeUndefined();
  });

  it('stores none of a batch that overfills the inbox or could never be accepted', async () => {
    const { vault } = await vaultWith(backend, { 'F/a.md': '' }, { TEPHRA_MAX_PROPOSALS: '2' });
    await expect(propose(vault, [draft('a.md'), draft('b.md'), draft('c.md')])).rejects.toMatchObject({
      code: 'quota_exceeded',
    });
    await expect(propose(vault, [draft('a.md'), draft('F')])).rejects.toMatchObject({
      code: 'already_exists',
    });
    expect(await vault.proposals.summary()).toEqual({ pending_count: 0, braked: [] });
  });
}
