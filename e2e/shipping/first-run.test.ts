import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeFiles } from '../support/files';
import { copyOfSource, runScript } from '../support/source-copy';
import { CHECKOUT, scratchDir } from '../support/unprivileged';

/** The real start script, with noisy stand-ins for npm, the build and the server. */
function firstRun({ buildStatus }: { buildStatus: number }) {
  const folder = copyOfSource(['scripts', 'package-lock.json']);
  writeFiles(folder, {
    'npm-cli.js': `require('fs').mkdirSync('node_modules'); console.error('npm warn deprecated');`,
    'scripts/build.mjs': `console.log('Route (app)'); console.error('Type error'); process.exit(${buildStatus});`,
    'bin/tephra.mjs': `console.log('Sign in with this link');`,
  });
  return runScript(folder, ['start.mjs'], { npm_execpath: join(folder, 'npm-cli.js'), INIT_CWD: folder });
}

it('shows one line for each step, and then the link', async () => {
  const { status, output } = await firstRun({ buildStatus: 0 });
  expect(status).toBe(0);
  expect(output.trim().split('\n')).toEqual([
    expect.stringMatching(/^Installing dependencies.* done in \d+ s$/),
    expect.stringMatching(/^Building.* done in \d+ s$/),
    'Sign in with this link',
  ]);
});

it("shows a failed step's own output", async () => {
  expect(await firstRun({ buildStatus: 3 })).toEqual({
    status: 3,
    output: expect.stringMatching(/Building.* failed\s+Route \(app\)\s+Type error\s*$/),
  });
});

/** A checkout whose packages were installed with npm itself, and whose SQLite binding runs `binding`. */
function installedByHand({ version, binding, stamp }: { version: string; binding: string; stamp?: string }) {
  const folder = copyOfSource(['scripts']);
  writeFiles(folder, {
    'package-lock.json': JSON.stringify({ packages: { 'node_modules/zod': { version: '2.0.0' } } }),
    'node_modules/.package-lock.json': '{}',
    'node_modules/zod/package.json': JSON.stringify({ version }),
    'node_modules/better-sqlite3/index.js': `module.exports = class { constructor() { ${binding} } };`,
    ...(stamp && { 'node_modules/.tephra-install': stamp }),
    'npm-cli.js': '',
    'scripts/build.mjs': '',
    'bin/tephra.mjs': '',
  });
  return runScript(folder, ['start.mjs'], { npm_execpath: join(folder, 'npm-cli.js'), INIT_CWD: folder });
}

it.each([
  ['keeps packages added since its own install', { version: '2.0.0', binding: '', stamp: 'old' }, false],
  ['installs when the lock file has moved on', { version: '1.0.0', binding: '', stamp: 'old' }, true],
  ['installs when SQLite was built for another Node', { version: '2.0.0', binding: 'throw 1' }, true],
])('%s', async (_name, state, installs) => {
  const { status, output } = await installedByHand(state);
  expect([status, output.includes('Installing dependencies')]).toEqual([0, installs]);
});

it('stops, and does not serve another vault, when npm has kept a flag for itself', async () => {
  const folder = copyOfSource(['scripts', 'package-lock.json']);
  writeFiles(folder, { 'npm-cli.js': 'process.exit(9)' });
  const env = { npm_execpath: join(folder, 'npm-cli.js'), npm_config_vault: '/notes' };
  expect(await runScript(folder, ['start.mjs'], env)).toEqual({
    status: 1,
    output: expect.stringContaining('npm start -- --vault'),
  });
});

it('expands ~ in a path that no shell has expanded', () => {
  const home = scratchDir();
  execFileSync(
    process.execPath,
    [join(CHECKOUT, 'bin/tephra.mjs'), 'token', '--user', 'ada', '--data', '~/data'],
    {
      cwd: scratchDir(),
      env: { ...process.env, HOME: home, USERPROFILE: home },
    },
  );
  expect(existsSync(join(home, 'data/state'))).toBe(true);
});

it('never leads to the package of that name in the public registry, which is not ours', () => {
  const pattern = /\b(?:npx|dlx|bunx|npm (?:i|install|exec))\W+(?:-{1,2}[\w-]+\W+)*tephra(?![\w.-])/;
  const sources = import.meta.glob(
    ['../../README.md', '../../docs/*.md', '../../{app,components,lib,scripts}/**/*.{ts,tsx,mjs}'],
    { eager: true, query: '?raw', import: 'default' },
  );
  expect(Object.keys(sources).length).toBeGreaterThan(500);
  expect(Object.keys(sources).filter((path) => pattern.test(sources[path]))).toEqual([]);
});
