import { readdirSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { afterEach, expect, it, vi } from 'vitest';
import { scratchDir } from '@/e2e/support/unprivileged';
import { guessDelay } from './mount-delay';

vi.mock('node:fs/promises', { spy: true });
afterEach(() => vi.resetAllMocks());

const [EXT4, FUSE] = [0xef53, 0x65735546];

it.each([
  ['a disk', EXT4, false, 0],
  ['a FUSE mount', FUSE, false, 60_000],
  ['a bucket that passes for a disk', EXT4, true, 60_000],
])('allows for the delay of %s, and leaves no file', async (_, type, refuses, delay) => {
  const root = scratchDir();
  vi.mocked(fs.statfs).mockResolvedValue({ type });
  if (refuses) vi.mocked(fs.writeFile).mockRejectedValue(Object.assign(new Error(), { code: 'EACCES' }));
  expect(await guessDelay(root)).toBe(delay);
  expect(readdirSync(root, { recursive: true }).filter((name) => name !== 'drafts')).toEqual([]);
});
