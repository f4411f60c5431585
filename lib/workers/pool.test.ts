import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { locateVault } from '../store/vault/location';
import { operationTask } from '../vault/core/execute';
import { rebuildIndex } from '../vault/health/index-health';
import { runTask } from './pool';

it('hears the last report of a task that ends while this thread is busy', async () => {
  const local = await openVault({ 'a.md': 'a', 'b.md': 'b' });
  const reports = [];
  const stall = setInterval(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30));
  try {
    for (let round = 0; round < 10; round++)
      await local.run(rebuildIndex, {}, { onProgress: (progress) => reports.push(progress) });
  } finally {
    clearInterval(stall);
  }
  expect(reports).toEqual(Array(10).fill({ done: 2, total: 2 }));
});

it('stops a task that is cancelled after it was handed to a thread', async () => {
  const files = { 'Old/a.md': '[[Old/b]]', 'Old/b.md': 'b' };
  const local = await openVault(files);
  const call = {
    name: 'move_note',
    location: locateVault(local.services.config, 'owner'),
    terms: { caller: local.owner, author: { actor: local.owner.actor }, maxBytes: 1000 },
    input: { path: 'Old', new_path: 'New' },
  };
  const stop = new AbortController();
  const moving = runTask(operationTask([]), call, { signal: stop.signal });
  stop.abort(new Error('Enough'));
  await expect(moving).rejects.toThrow('Enough');
  expect(local.files()).toEqual(files);
  expect(await runTask(operationTask([]), call)).toMatchObject({ status: 'ok' });
});
