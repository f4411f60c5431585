import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.mjs';
import { beginBuild } from './prepare.mjs';
import { ROOT, runTool } from './run.mjs';

const finish = beginBuild();
const standalone = join(ROOT, '.next', 'standalone');

runTool('next/dist/bin/next', ['build'], { env: { ...process.env, NODE_ENV: 'production' } });
// Next copies in whatever file a path in the code might name, which could be a secret in a data folder.
for (const name of readdirSync(standalone)) {
  if (!['.next', 'node_modules', 'package.json'].includes(name))
    rmSync(join(standalone, name), { recursive: true });
}
for (const assets of ['public', '.next/static']) {
  if (existsSync(join(ROOT, assets)))
    cpSync(join(ROOT, assets), join(standalone, assets), { recursive: true });
}
// Beside the server, so that all three load one copy of SQLite: two in a process would undo each other's locks.
await bundle({ cli: 'lib/cli/main.ts', worker: 'lib/worker.ts' }, standalone);
finish();
