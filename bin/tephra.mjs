#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const isCheckout = existsSync(join(root, 'next.config.mjs'));

function userDataDir() {
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'tephra');
  if (process.platform === 'win32') return join(process.env.LOCALAPPDATA ?? homedir(), 'tephra');
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'tephra');
}

process.env.TEPHRA_DATA ||= isCheckout ? root : userDataDir();

// Settings shows this path, and `npm start` or a link on the PATH would leave another here.
process.argv[1] = fileURLToPath(import.meta.url);

const cli = new URL('../.next/standalone/cli.mjs', import.meta.url);
if (isCheckout && !existsSync(cli)) {
  const { ensureBuilt } = await import('../scripts/prepare.mjs');
  ensureBuilt();
}
await import(cli.href);
