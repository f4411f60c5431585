import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runQuietly } from './run.mjs';

const INSTALL_STAMP = join(ROOT, 'node_modules', '.tephra-install');
const BUILD_STAMP = join(ROOT, '.next', 'standalone', '.tephra-build');
const SOURCES = [
  ...['app', 'components', 'db', 'lib', 'public', 'scripts', 'proxy.ts'],
  ...['next.config.mjs', 'package-lock.json', 'package.json', 'postcss.config.mjs', 'tsconfig.json'],
];

function filesIn(path) {
  if (!existsSync(join(ROOT, path))) return [];
  if (!statSync(join(ROOT, path)).isDirectory()) return /\.test\.tsx?$/.test(path) ? [] : [path];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/**
 * Hashes contents, since git does not keep dates. Node's ABI is included, since SQLite's binding is built for
 * one.
 */
function fingerprint(paths) {
  const hash = createHash('sha256').update(`${process.versions.modules} ${process.platform} ${process.arch}`);
  for (const file of paths.flatMap(filesIn)) hash.update(file).update(readFileSync(join(ROOT, file)));
  return hash.digest('hex');
}

function holds(stamp, expected) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === expected;
}

function readJson(path) {
  return existsSync(join(ROOT, path)) ? JSON.parse(readFileSync(join(ROOT, path), 'utf8')) : undefined;
}

/** Tried in another process, since a binding for another Node can crash, and Windows locks a loaded one. */
function canOpenSqlite() {
  const script = "new (require('better-sqlite3'))(':memory:')";
  return spawnSync(process.execPath, ['--input-type=commonjs', '-e', script], { cwd: ROOT }).status === 0;
}

/** After `npm ci` or `npm install` by hand the stamp is missing or old, though nothing else is. */
function isInstalledByHand() {
  // npm writes this last, so an install that was cut short has none.
  if (!existsSync(join(ROOT, 'node_modules', '.package-lock.json'))) return false;
  const hasAll = Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) =>
      path === '' || optional || readJson(join(path, 'package.json'))?.version === version,
  );
  return hasAll && canOpenSqlite();
}

/** On Windows `npm` is a batch file, which only a shell can start. So run npm's own script where that is known. */
function runNpm(label, words) {
  const options = { env: { JOBS: 'max', ...process.env } };
  const script = process.env.npm_execpath;
  if (script?.endsWith('npm-cli.js'))
    runQuietly(label, process.execPath, [script, ...words.split(' ')], options);
  else runQuietly(label, `npm ${words}`, [], { ...options, shell: true });
}

export function ensureInstalled() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Tephra needs Node 20.19 or later, and this is ${process.versions.node}.`);
    process.exit(1);
  }
  const expected = fingerprint(['package-lock.json']);
  if (holds(INSTALL_STAMP, expected)) return;
  if (!isInstalledByHand()) {
    runNpm(
      'Installing dependencies (minutes, if SQLite has to be compiled)',
      'ci --include=dev --no-audit --no-fund',
    );
  }
  writeFileSync(INSTALL_STAMP, expected);
}

export function ensureBuilt() {
  ensureInstalled();
  buildIfStale();
}

export function buildIfStale() {
  if (holds(BUILD_STAMP, fingerprint(SOURCES))) return;
  runQuietly('Building (about a minute)', process.execPath, [join(ROOT, 'scripts', 'build.mjs')]);
}

/** Call before building; call what it returns once the build is whole. */
export function beginBuild() {
  const sources = fingerprint(SOURCES);
  return () => writeFileSync(BUILD_STAMP, sources);
}
