import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bundle } from './bundle.mjs';
import { beginBuild } from './prepare.mjs';
import { ROOT, runTool } from './run.mjs';

/** Next reaches some packages through links with hashed names, and npm packs no links. */
function replaceLinks(folder) {
  for (const name of readdirSync(folder)) {
    const target = name.replace(/-[0-9a-f]{16}$/, '');
    // On Windows the link is a junction, which counts as a folder.
    rmSync(join(folder, name), { recursive: true });
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, 'package.json'), '{ "type": "commonjs" }\n');
    writeFileSync(join(folder, name, 'index.js'), `module.exports = require('${target}');\n`);
  }
}

const finish = beginBuild();
const standalone = join(ROOT, '.next', 'standalone');

runTool('next/dist/bin/next', ['build'], { env: { ...process.env, NODE_ENV: 'production' } });
// Next copies any file that a path in the code might name. In a checkout that holds data, that could be a
// secret.
for (const name of readdirSync(standalone)) {
  if (!['.next', 'node_modules', 'package.json'].includes(name))
    rmSync(join(standalone, name), { recursive: true });
}
// Only for resizing images, which is off. It is large, and built for one platform.
for (const name of ['sharp', '@img'])
  rmSync(join(standalone, 'node_modules', name), { recursive: true, force: true });
replaceLinks(join(standalone, '.next', 'node_modules'));
// Next records the path of the build machine. It is not needed, so remove it.
const settings = join(standalone, '.next', 'required-server-files.json');
writeFileSync(
  settings,
  readFileSync(settings, 'utf8').replaceAll(JSON.stringify(resolve(ROOT)).slice(1, -1), '/tephra'),
);
for (const assets of ['public', '.next/static']) {
  if (existsSync(join(ROOT, assets)))
    cpSync(join(ROOT, assets), join(standalone, assets), { recursive: true });
}
// Bundle them beside the server, so that all three load one copy of SQLite. Two copies would release each
// other's locks.
await bundle({ cli: 'lib/cli/main.ts', worker: 'lib/workers/entry.ts' }, standalone);
finish();
