import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { temporaryDir } from './files';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** Permission bits do not bind root. */
export const UNPRIVILEGED = process.getuid?.() === 0 ? { uid: 1000, gid: 1000 } : {};

export function handOver(folder: string) {
  if (UNPRIVILEGED.uid) execFileSync('chown', ['-R', '1000:1000', folder]);
}

/** A folder that anyone may enter, and that lasts as long as the current test. */
export function scratchDir() {
  const folder = temporaryDir();
  chmodSync(folder, 0o755);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The command, copied to where another user can read it. */
export function copyOfCommand() {
  const folder = scratchDir();
  for (const part of ['bin', '.next/standalone'])
    cpSync(join(CHECKOUT, part), join(folder, part), { recursive: true });
  return join(folder, 'bin/tephra.mjs');
}
