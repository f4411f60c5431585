import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { buildIfStale, ensureBuilt } from './prepare.mjs';
import { ROOT } from './run.mjs';

// npm's `prepare`, which runs before packing, and also after any install in the checkout itself.
const { INIT_CWD = ROOT, npm_command: command } = process.env;
if (command === 'pack' || command === 'publish') ensureBuilt();
// An install from git, for which npm has just installed the tools.
else if (!(realpathSync(INIT_CWD) + sep).startsWith(realpathSync(ROOT) + sep)) buildIfStale();
