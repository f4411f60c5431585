import fs from 'node:fs';
import { EventEmitter } from 'node:events';
import { syncBuiltinESMExports } from 'node:module';
import { basename, dirname, join, relative } from 'node:path';
import Sqlite from 'better-sqlite3';

/**
 * Makes this thread's `node:fs` treat vault folders as the system in `STAND_IN` does:
 *
 * - `darwin` ignores case and Unicode form, and moves a creation time back with an earlier modification time.
 * - `win32` ignores case, has short names, drops trailing dots and spaces, and fails briefly with EPERM.
 * - `linux` has the names of `win32`, as a Windows folder that is mounted in a container has.
 */
const SYSTEM = process.env.STAND_IN;
const IN_VAULT = /^(.*\/vaults\/[^/]+)\/(.+)$/s;
const real = { ...fs };

/** What a test can vary. Worker threads keep the defaults. */
export const standIn = {
  /** Store new names decomposed, as HFS+ does. */
  decomposes: false,
  /** Called before a file is opened, renamed or removed. Returns an error code to fail with. */
  fault: undefined,
};

function keyOf(name) {
  if (SYSTEM === 'darwin') return name.replaceAll('\u200c', '').normalize('NFD').toLowerCase();
  return name.replace(/(::\$DATA|[. ]+)$/i, '').toLowerCase();
}

function shortNameOf(name) {
  if (SYSTEM === 'darwin' || /^[^. ]{1,8}(\.[^. ]{1,3})?$/.test(name)) return undefined;
  const [, stem, extension = ''] = /^\.*(.*?)(\.[^.]*)?$/s.exec(name);
  return `${stem.replace(/[. ]/g, '').slice(0, 6)}~1${extension.slice(0, 4)}`.toLowerCase();
}

const stored = (name) => (standIn.decomposes ? name.normalize('NFD') : name);

function entryFor(folder, name) {
  if (real.existsSync(join(folder, name))) return name;
  let names = [];
  try {
    names = real.readdirSync(folder);
  } catch {
    // The call itself reports a missing folder.
  }
  const key = keyOf(name);
  return (
    names.find((other) => keyOf(other) === key) ??
    names.find((other) => shortNameOf(other) === key) ??
    stored(name)
  );
}

function resolve(path) {
  const [, root, rest] = (typeof path === 'string' && IN_VAULT.exec(path)) || [];
  return root ? rest.split('/').reduce((folder, name) => join(folder, entryFor(folder, name)), root) : path;
}

/** A file with this in its name is never released, on any thread. */
export const STUCK = 'Held for good';
const attempts = new Map();

/**
 * The first attempt to rename or remove a file fails, and every third after it; opening fails on every third.
 * Only Tephra's own calls fail, since tests do not retry.
 */
function brieflyHeld(call, path) {
  if (SYSTEM !== 'win32' || !/lib\/store\/disk\/|worker\.mjs/.test(new Error().stack)) return undefined;
  if (path.includes(STUCK)) return 'EPERM';
  const count = attempts.get(call + path) ?? 0;
  attempts.set(call + path, count + 1);
  return count % 3 === (call === 'open' ? 2 : 0) ? 'EPERM' : undefined;
}

function mayFail(call, path) {
  if (typeof path !== 'string' || !IN_VAULT.test(path)) return;
  const code = (standIn.fault ?? brieflyHeld)(call, path);
  if (code) throw Object.assign(new Error(`${code}: ${call} '${path}'`), { code });
}

/** Creation times that were moved back, by file. */
const births = new Map();
const identity = ({ ino, birthtimeMs }) => `${ino}:${birthtimeMs}`;

function withBirth(stats) {
  const birth = stats?.birthtimeMs && births.get(identity(stats));
  return birth ? Object.assign(stats, { birthtimeMs: birth, birthtime: new Date(birth) }) : stats;
}

function pullBirthBack(stats) {
  const birth = births.get(identity(stats)) ?? stats.birthtimeMs;
  if (SYSTEM === 'darwin' && stats.mtimeMs < birth) births.set(identity(stats), Math.round(stats.mtimeMs));
}

/** Replaces a function's synchronous and promised forms. `adapt` maps its arguments, and may throw. */
function patch(name, adapt, after = (result) => result) {
  const [sync, promised] = [fs[`${name}Sync`], fs.promises[name]];
  fs[`${name}Sync`] = (...given) => after(sync(...adapt(...given)), ...given);
  if (promised) fs.promises[name] = async (...given) => after(await promised(...adapt(...given)), ...given);
}

const resolving = (path, ...rest) => [resolve(path), ...rest];
for (const name of ['exists', 'readdir', 'opendir', 'mkdir', 'rm', 'readFile', 'writeFile', 'chmod'])
  patch(name, resolving);
for (const name of ['stat', 'lstat']) patch(name, resolving, withBirth);
for (const name of ['open', 'unlink', 'rmdir']) {
  patch(name, (path, ...rest) => {
    // Nothing can hold a file that is being created.
    if (!String(rest[0]).startsWith('w')) mayFail(name, path);
    return resolving(path, ...rest);
  });
}
patch('link', (from, to) => [resolve(from), resolve(to)]);
patch('utimes', resolving, (_, path) => pullBirthBack(real.statSync(resolve(path))));
patch(
  'futimes',
  (...given) => given,
  (_, descriptor) => pullBirthBack(real.fstatSync(descriptor)),
);
patch('rename', (from, to) => {
  mayFail('rename', to);
  const [source, target] = [resolve(from), resolve(to)];
  // A file that is renamed to itself takes the new spelling.
  return [source, source === target ? join(dirname(target), stored(basename(to))) : target];
});

/** Both systems watch a tree with one handle, and name what changed by its path from the top. */
fs.watch = (root, options, listener) => {
  if (!options?.recursive) return real.watch(resolve(root), options, listener);
  const watchers = new Map();
  const cover = (folder) => {
    watchers.get(folder)?.close();
    const onChange = (event, name) => {
      const path = join(folder, name);
      try {
        if (event === 'rename' && real.lstatSync(path).isDirectory()) cover(path);
      } catch {
        // It has gone again.
      }
      listener(event, relative(root, path));
    };
    watchers.set(folder, real.watch(folder, { persistent: false }, onChange));
    for (const entry of real.readdirSync(folder, { withFileTypes: true }))
      if (entry.isDirectory()) cover(join(folder, entry.name));
  };
  cover(root);
  return Object.assign(new EventEmitter(), { close: () => watchers.forEach((watcher) => watcher.close()) });
};

syncBuiltinESMExports();
process.env.TEMP = process.env.TMPDIR;
// SQLite picks its binary by platform, so load it first.
new Sqlite(':memory:').close();
Object.defineProperty(process, 'platform', { value: SYSTEM });
