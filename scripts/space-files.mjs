import { execFileSync } from 'node:child_process';

/** Besides what the image's build reads, a Space needs these. */
const SPACE_FILES = ['Dockerfile', '.dockerignore', 'README.md'];
/** Inside a source folder only code is uploaded, so that a stray note, database or .env file never is. */
const CODE = /^(?!.*(?:^|\/)(?:vaults|state)\/)(?!.*\.test\.tsx?$).*\.(?:tsx?|mjs|css|svg)$/;
const NPM_CREDENTIAL = /_auth|_password|\/\/[^/\s]*:[^/\s]*@/i;

export class DeployError extends Error {}

function git(root, args, input) {
  try {
    return execFileSync('git', args, { cwd: root, input, stdio: 'pipe', maxBuffer: 256 * 1024 * 1024 });
  } catch {
    throw new DeployError('Deploying uploads the last commit, so it needs git and a clone of Tephra.');
  }
}

/** The contents of git's objects, in order. One process reads them all. */
function readObjects(root, ids) {
  const output = git(root, ['cat-file', '--batch'], ids.join('\n'));
  let position = 0;
  return ids.map(() => {
    const start = output.indexOf('\n', position) + 1;
    const size = Number(output.toString('latin1', position, start).split(' ')[2]);
    position = start + size + 1;
    return output.subarray(start, start + size);
  });
}

/**
 * The files of a Space, by path. They come from the last commit and never from the working folder, which may
 * hold notes and secrets. Only what .dockerignore lets into the image is taken.
 */
export function spaceFiles(root) {
  const allowed = String(git(root, ['show', 'HEAD:./.dockerignore'])).match(/(?<=^!)\S+/gm) ?? [];
  const isWanted = (path) =>
    [...SPACE_FILES, ...allowed].includes(path) || (allowed.includes(path.split('/')[0]) && CODE.test(path));
  // Symbolic links and submodules have other modes.
  const entries = [...String(git(root, ['ls-tree', '-rz', 'HEAD'])).matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)]
    .map(([, mode, id, path]) => ({ mode, id, path }))
    .filter(({ mode, path }) => mode.startsWith('100') && isWanted(path));
  const contents = readObjects(
    root,
    entries.map(({ id }) => id),
  );
  const files = new Map(entries.map(({ path }, index) => [path, contents[index]]));
  if (NPM_CREDENTIAL.test(String(files.get('.npmrc'))))
    throw new DeployError('The committed .npmrc holds a credential. Move it to ~/.npmrc, and commit again.');
  return files;
}

export function describeCommit(root) {
  return {
    id: String(git(root, ['rev-parse', '--short', 'HEAD'])).trim(),
    isDirty: git(root, ['status', '--porcelain', '--untracked-files=no']).length > 0,
  };
}
