import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.mjs';
import { beginBuild } from './prepare.mjs';
import { ROOT, runTool } from './run.mjs';

const finish = beginBuild();
const standalone = join(ROOT, '.next', 'standalone');

runTool('next/dist/bin/next', ['build'], { env: { ...process.env, NODE_ENV: 'production' } });
for (const assets of ['public', '.next/static']) {
  if (existsSync(join(ROOT, assets)))
    cpSync(join(ROOT, assets), join(standalone, assets), { recursive: true });
}
// Beside the server, so that all three load one copy of SQLite: two in a process would undo each other's locks.
await bundle({ cli: 'lib/cli/main.ts', worker: 'lib/worker.ts' }, standalone);
finish();
