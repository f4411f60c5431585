import { expect, it } from 'vitest';
import type { VaultEvent } from '../../../shapes/vault';
import type { NumberedEvent } from '../event-types';
import type { Backend } from './backend';
import { at, author, commit, move, present, remove, vaultWith, write } from './helpers';

export function eventsSuite(backend: Backend): void {
  it('tells subscribers of changes made through any handle, and lets them resume', async () => {
    const { vault: first, open } = await vaultWith(backend);
    const second = await open();
    await second.indexed('until done');
    const heard: NumberedEvent[] = [];
    const subscription = await first.events.subscribe((event) => heard.push(event));
    await commit(second, write('a.md', 'one'));
    await expect
      .poll(() => heard.map(({ event }) => event))
      .toMatchObject([{ action: 'create', path: 'a.md', version: 1 }]);
    subscription.stop();

    await commit(second, remove('a.md'));
    const missed: NumberedEvent[] = [];
    await first.events.subscribe((event) => missed.push(event), present(heard[0]).id);
    expect(missed.map(({ event }) => event)).toMatchObject([{ action: 'delete', path: 'a.md' }]);
    expect(heard).toHaveLength(1);
  });

  it('asks a subscriber that it cannot resume to refresh', async () => {
    const { vault } = await vaultWith(backend);
    const heard: NumberedEvent[] = [];
    await vault.events.subscribe((event) => heard.push(event), 9999);
    expect(heard[0]?.event).toEqual({ type: 'refresh' });
  });

  it('delivers only new events, in order, and none for a change that failed', async () => {
    const { vault } = await vaultWith(backend, { 'a.md': 'a', 'taken.md': '' });
    const heard: NumberedEvent[] = [];
    const { last } = await vault.events.subscribe((event) => heard.push(event));
    await expect(commit(vault, write('b.md', 'b'), move('a.md', 'taken.md'))).rejects.toThrow();
    await commit(vault, move('a.md', 'F/a.md'));
    await vault.write((writer) => writer.propose([{ kind: 'delete', path: at('F/a.md') }], author, 'access'));

    await expect
      .poll(() => heard.map(({ event }) => event))
      .toMatchObject([
        { type: 'change', kind: 'folder', action: 'create', path: 'F' },
        { type: 'change', kind: 'note', action: 'move', path: 'F/a.md', old_path: 'a.md', actor: 'Scribe' },
        { type: 'review' },
      ]);
    const ids = [last, ...heard.map(({ id }) => id)];
    expect(ids).toEqual([...new Set(ids)].sort((a, b) => a - b));
  });

  it('announces a large change as one refresh of its folders', async () => {
    const { vault } = await vaultWith(backend, { 'F/first.md': '' });
    const heard: VaultEvent[] = [];
    await vault.events.subscribe(({ event }) => heard.push(event));
    await commit(vault, ...Array.from({ length: 60 }, (_, n) => write(`F/${n}.md`, '')));
    await expect.poll(() => heard).toEqual([{ type: 'refresh', within: ['F'] }]);
  });
}
