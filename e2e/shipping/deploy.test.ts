import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { writeFiles } from '../support/files';
import { listenOnLoopback } from '../support/loopback';
import { commitAll, copyOfSource, runScript } from '../support/source-copy';
import { CHECKOUT } from '../support/unprivileged';

const BUILT_FROM = readFileSync(join(CHECKOUT, '.dockerignore'), 'utf8').match(/(?<=^!)\S+/gm);
const PRIVATE = 'zanzibar';

/** The Hub's four calls that a deployment makes. `files` is absent until the Space is created. */
async function standInHub(files?: Record<string, string>) {
  const hub = { files, url: '' };
  async function answer({ method, url, headers }, body: string) {
    if (headers.authorization !== 'Bearer hf_good') return [401, { error: 'Invalid credentials' }];
    if (url === '/api/repos/create') {
      expect(JSON.parse(body)).toMatchObject({
        type: 'space',
        sdk: 'docker',
        organization: 'ada',
        name: 'notes',
      });
      hub.files = { '.gitattributes': 'lfs', 'README.md': 'new' };
      return [200, { url: hub.url }];
    }
    if (!hub.files || !url.startsWith('/api/spaces/ada/notes')) return [404, { error: 'Not found' }];
    if (url.includes('/tree')) return [200, Object.keys(hub.files).map((path) => ({ type: 'file', path }))];
    if (url.includes('/preupload/'))
      return [200, { files: JSON.parse(body).files.map(({ path }) => ({ path, uploadMode: 'regular' })) }];
    for (const { key, value } of method === 'POST' ? body.split('\n').map((line) => JSON.parse(line)) : []) {
      if (key === 'file') hub.files[value.path] = String(Buffer.from(value.content, 'base64'));
      if (key === 'deletedFile') Reflect.deleteProperty(hub.files, value.path);
    }
    return [200, {}];
  }
  hub.url = await listenOnLoopback(
    createServer(async (request, response) => {
      const [status, body] = await answer(request, await text(request));
      response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
    }),
  );
  return hub;
}

function checkoutWith(committed: Record<string, string> = {}) {
  const folder = copyOfSource([...BUILT_FROM, 'Dockerfile', '.dockerignore', 'README.md']);
  writeFiles(folder, committed);
  symlinkSync('../state/secret', join(folder, 'lib/linked.ts'));
  commitAll(folder);
  // The checkout's own packages, each linked, so that nothing is installed or written there.
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(join(CHECKOUT, 'node_modules')).filter((name) => name !== '.tephra-install'))
    symlinkSync(join(CHECKOUT, 'node_modules', name), join(folder, 'node_modules', name));
  return folder;
}

const deploy = (folder, hub, args = ['ada/notes'], env = {}) =>
  runScript(folder, ['deploy.mjs', ...args], {
    HF_ENDPOINT: hub.url,
    HF_TOKEN: 'hf_good',
    HF_HOME: folder,
    HF_TOKEN_PATH: '',
    ...env,
  });

it('creates a Space with all that the build reads, and no note or secret, committed or not', async () => {
  const strays = [
    'vaults/local/Diary.md',
    'state/secret',
    '.env',
    'lib/.env.local',
    'public/Diary.md',
    'app/vaults/local/a.svg',
  ];
  const folder = checkoutWith(Object.fromEntries(strays.map((path) => [path, PRIVATE])));
  writeFiles(folder, { 'lib/untracked.ts': PRIVATE, 'lib/version.ts': PRIVATE });
  const hub = await standInHub();

  const { status, output } = await deploy(folder, hub);
  expect([status, output]).toEqual([
    0,
    expect.stringMatching(/not committed are left out[^]*Uploaded \d+ files/),
  ]);
  expect(Object.keys(hub.files).filter((path) => hub.files[path].includes(PRIVATE))).toEqual([]);
  const sources = readdirSync(CHECKOUT, { withFileTypes: true })
    .filter(({ name }) => BUILT_FROM.includes(name))
    .flatMap((entry) =>
      entry.isFile()
        ? entry.name
        : readdirSync(join(CHECKOUT, entry.name), { recursive: true, withFileTypes: true })
            .filter((file) => file.isFile() && !/\.test\.tsx?$/.test(file.name))
            .map((file) => join(file.parentPath, file.name).slice(CHECKOUT.length)),
    );
  expect(Object.keys(hub.files).sort()).toEqual(
    [...sources, '.dockerignore', '.gitattributes', 'Dockerfile', 'README.md'].sort(),
  );
  expect(hub.files['package-lock.json']).toBe(readFileSync(join(CHECKOUT, 'package-lock.json'), 'utf8'));
});

it('removes the files of an earlier version, and leaves another app alone', async () => {
  const folder = checkoutWith();
  const earlier = await standInHub({
    'bin/tephra.mjs': 'old',
    'app/api/old/route.ts': 'old',
    '.gitattributes': 'lfs',
  });
  expect((await deploy(folder, earlier)).status).toBe(0);
  expect(earlier.files).not.toHaveProperty(['app/api/old/route.ts']);
  expect(earlier.files).toMatchObject({
    '.gitattributes': 'lfs',
    'bin/tephra.mjs': expect.stringContaining('#!'),
  });

  const other = await standInHub({ 'app.py': 'theirs' });
  expect(await deploy(folder, other)).toEqual({
    status: 1,
    output: expect.stringContaining('holds another app'),
  });
  expect(other.files).toEqual({ 'app.py': 'theirs' });
});

it('uploads nothing in a dry run or after a mistake, and says why', async () => {
  const [folder, hub] = [checkoutWith(), await standInHub()];
  const listing = { status: 0, output: expect.stringContaining('\nDockerfile\n') };
  expect(await deploy(folder, hub, ['ada/notes', '--dry-run'])).toEqual(listing);
  expect(await deploy(folder, hub, ['--dry-run'])).toEqual(listing);
  // npm keeps a flag that does not follow `--`, and passes it on as a variable.
  expect(await deploy(folder, hub, ['ada/notes'], { npm_config_dry_run: 'true' })).toEqual(listing);
  const failure = (words: string) => ({ status: 1, output: expect.stringContaining(words) });
  expect(await deploy(folder, hub, [])).toEqual(failure('OWNER/SPACE'));
  expect(await deploy(folder, hub, ['notes'])).toEqual(failure('OWNER/SPACE'));
  expect(await deploy(folder, hub, undefined, { HF_TOKEN: '' })).toEqual(failure('Set HF_TOKEN'));
  expect(await deploy(folder, hub, undefined, { HF_TOKEN: 'hf_bad' })).toEqual(
    failure('Invalid credentials'),
  );
  expect(await deploy(checkoutWith({ '.npmrc': '//npm.example/:_authToken=x' }), hub)).toEqual(
    failure('holds a credential'),
  );
  expect(hub.files).toBeUndefined();
});
