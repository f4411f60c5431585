import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { readFiles, writeFiles } from '../support/files';
import { TestServer } from '../support/server';
import { stdioAgent } from '../support/stdio-agent';
import { CHECKOUT, scratchDir } from '../support/unprivileged';
import { signInWith } from '../support/user';

/** With THOROUGH=1 the install from git builds the app itself, which takes minutes. */
const IS_COLD = Boolean(process.env.THOROUGH);
const TIMEOUT = { timeout: IS_COLD ? 900_000 : 420_000 };
const PRIVATE = {
  'state/secret': 'private-quince',
  'vaults/ada/Diary.md': 'private-quince',
  '.env': 'A=private-quince',
};

async function run(cwd, command, args, settings = {}) {
  // What `npm test` tells its children of its own project would mislead another npm.
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(cache|registry|userconfig))|INIT_CWD|NODE_ENV|TEPHRA_)/.test(name),
  );
  const env = { ...Object.fromEntries(own), NEXT_TELEMETRY_DISABLED: '1', ...settings };
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1 << 26 })).stdout;
}

/** The checkout as it stands, after someone has used it as a data folder. */
async function usedCheckout({ isBuilt }) {
  const folder = scratchDir();
  const tracked = (
    await run(CHECKOUT, 'git', ['-c', 'safe.directory=*', 'ls-files', '-coz', '--exclude-standard'])
  ).split('\0');
  for (const path of [...tracked, ...(isBuilt ? ['.next/standalone'] : [])]) {
    if (path && existsSync(join(CHECKOUT, path)))
      cpSync(join(CHECKOUT, path), join(folder, path), { recursive: true });
  }
  writeFiles(folder, PRIVATE);
  return folder;
}

/** SQLite's installer is handed the checkout's binding as a prebuilt one, which saves minutes of compiling. */
async function install(source) {
  const [project, prebuilds, sqlite] = [
    scratchDir(),
    scratchDir(),
    join(CHECKOUT, 'node_modules/better-sqlite3'),
  ];
  const { version } = JSON.parse(readFileSync(join(sqlite, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await run(sqlite, 'tar', ['czf', join(prebuilds, name), 'build/Release/better_sqlite3.node']);
  const allowScripts = { 'better-sqlite3': true };
  writeFileSync(
    join(project, 'package.json'),
    JSON.stringify({ allowScripts, overrides: { 'better-sqlite3': version } }),
  );
  const settings = {
    npm_config_better_sqlite3_local_prebuilds: prebuilds,
    npm_config_prefer_offline: 'true',
  };
  await run(project, 'npm', ['install', '--no-audit', '--no-fund', source], settings);
  return project;
}

/** With the build reused, npm need not spend a minute installing the tools for it. */
async function dropBuildTools(folder) {
  await run(folder, 'npm', ['pkg', 'delete', 'devDependencies']);
  rmSync(join(folder, 'package-lock.json'));
  await run(folder, process.execPath, [
    '-e',
    "import('./scripts/prepare.mjs').then(({ beginBuild }) => beginBuild()())",
  ]);
}

async function expectWorking(project) {
  const installed = join(project, 'node_modules/tephra');
  expect(readdirSync(installed).sort()).toEqual([
    '.next',
    'LICENSE',
    'README.md',
    'bin',
    'docs',
    'package.json',
  ]);
  const holdsPrivate = ([path, text]) => text.includes('private-quince') || /\.(db|node)$/.test(path);
  expect(
    Object.entries(readFiles(installed, 'latin1'))
      .filter(holdsPrivate)
      .map(([path]) => path),
  ).toEqual([]);

  const bin = join(project, 'node_modules/.bin/tephra');
  const server = await TestServer.start({ bin, args: ['--port', '0'], as: { cwd: project } });
  onTestFinished(() => server.dispose());
  const person = await signInWith(server.link);
  const script = /src="(\/_next\/static\/[^"]+)"/.exec(await person.ok('GET', '/'))[1];
  expect((await person.request('GET', script)).status).toBe(200);
  await (
    await stdioAgent(server, 'local')
  )('write_note', { path: 'Plan', body: 'Medlar jam.' });
  // A regular expression runs on a worker thread.
  expect((await person.ok('GET', '/api/search?q=/medlar/')).results).toMatchObject([{ path: 'Plan.md' }]);

  const home = scratchDir();
  await run(dirname(project), bin, ['token', '--user', 'ada'], { XDG_DATA_HOME: home });
  expect(readdirSync(join(home, 'tephra/state'))).toContain('secret');
}

it('builds nothing but code into the standalone folder', () => {
  const expected = [
    '.next',
    '.tephra-build',
    'cli.mjs',
    'node_modules',
    'package.json',
    'public',
    'worker.mjs',
  ];
  expect(readdirSync(join(CHECKOUT, '.next/standalone')).sort()).toEqual(expected);
});

it('builds from its own folder, whatever lockfile lies above it', async () => {
  const { default: config } = await import('@/next.config.mjs');
  expect(config.outputFileTracingRoot).toBe(resolve(CHECKOUT));
});

it('packs a tarball that installs elsewhere and serves', TIMEOUT, async () => {
  const checkout = await usedCheckout({ isBuilt: true });
  mkdirSync(join(checkout, 'node_modules'));
  cpSync(join(CHECKOUT, 'node_modules/.tephra-install'), join(checkout, 'node_modules/.tephra-install'));
  const tarball = (await run(checkout, 'npm', ['pack', '--silent'])).trim();
  await expectWorking(await install(join(checkout, tarball)));
});

it('installs from a git URL', TIMEOUT, async () => {
  const repository = await usedCheckout({ isBuilt: !IS_COLD });
  if (!IS_COLD) await dropBuildTools(repository);
  const git = (...args) =>
    run(repository, 'git', [
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'core.compression=0',
      ...args,
    ]);
  await git('init');
  await git('add', '.');
  if (!IS_COLD) await git('add', '--force', '.next/standalone');
  await git('commit', '--quiet', '--no-gpg-sign', '--message', 'Test');
  await expectWorking(await install(`git+file://${repository}`));
});
