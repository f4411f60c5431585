import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readFiles } from '@/e2e/support/files';
import { scratchDir } from '@/e2e/support/unprivileged';
import { Database } from '../sql/database';
import { Bucket } from './bucket';
import { OVERLAP_MS, Snapshots } from './snapshots';

it('keeps erased text in the mirror only until the next snapshot has had time to upload', async () => {
  const [data, mirror] = [scratchDir(), scratchDir()];
  const db = new Database(join(data, 'a.db'), ["CREATE TABLE t (text); INSERT INTO t VALUES ('quince')"]);
  const snapshots = new Snapshots(new Bucket(mirror), 'a.db');
  const holdText = () => Object.values(readFiles(mirror, 'latin1')).map((file) => file.includes('quince'));
  await snapshots.store(data, join(data, 'staging'));
  db.run('DELETE FROM t');
  await snapshots.store(data, join(data, 'staging'));
  db.close();

  await snapshots.prune();
  expect(holdText()).toEqual([true, false]);
  await snapshots.prune(Date.now() + OVERLAP_MS);
  expect(holdText()).toEqual([false]);
});
