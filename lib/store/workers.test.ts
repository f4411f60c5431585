import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { rebuildIndex } from '../vault/index-health';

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
