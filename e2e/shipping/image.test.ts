import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { readFiles } from '../support/files';
import { listenOnLoopback } from '../support/loopback';
import { reservePort } from '../support/ports';
import { CHECKOUT, handOver, scratchDir, UNPRIVILEGED } from '../support/unprivileged';
import { Api } from '../support/user';

const read = (name) => readFileSync(join(CHECKOUT, name), 'utf8');
const instructions = read('Dockerfile')
  .replaceAll('\\\n', '')
  .split('\n')
  .filter((line) => /^[A-Z]/.test(line));
const lastStage = instructions.slice(instructions.findLastIndex((line) => line.startsWith('FROM')));
const argumentsOf = (name) =>
  lastStage.filter((line) => line.startsWith(`${name} `)).map((line) => line.slice(name.length + 1));
const commandIn = (text) => JSON.parse(text.slice(text.indexOf('[')));

/** Follows the last stage under `root`, with the checkout standing in for the stage that builds. */
function layOutImage(root, spoil = () => undefined) {
  const cwd = join(root, argumentsOf('WORKDIR')[0]);
  for (const copy of argumentsOf('COPY')) {
    const [, from, to] = /^--from=build \/source\/(\S+) (\S+)$/.exec(copy);
    cpSync(join(CHECKOUT, from), join(cwd, to), { recursive: true });
  }
  spoil(cwd);
  mkdirSync(join(root, 'usr/local/bin'), { recursive: true });
  for (const script of argumentsOf('RUN')) {
    const rooted = script.replaceAll(' /', ` ${root}/`);
    execFileSync('sh', ['-c', UNPRIVILEGED.uid ? rooted : rooted.replace('-o 1000 -g 1000', '')]);
  }
  const env = Object.fromEntries(
    argumentsOf('ENV').flatMap((line) => line.split(' ').map((pair) => pair.split('='))),
  );
  const PATH = `${root}/usr/local/bin:${dirname(process.execPath)}:/usr/bin`;
  return {
    cwd,
    env: { ...env, PATH, TEPHRA_DATA: root + env.TEPHRA_DATA, TEPHRA_HOST: '127.0.0.1' },
  };
}

/** Each start has an empty temporary folder, as in a new container. */
async function startContainer(image, variables) {
  const [TMPDIR, PORT] = [scratchDir(), await reservePort()];
  handOver(TMPDIR);
  const options = {
    ...UNPRIVILEGED,
    cwd: image.cwd,
    env: { ...image.env, ...variables, TMPDIR, PORT },
    encoding: 'utf8',
  };
  const [command, ...args] = commandIn(argumentsOf('CMD')[0]);
  const child = spawn(command, args, options);
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 60_000 }).toContain('with Hugging Face');
  const exec = ([name, ...rest]) => spawnSync(name, rest, options);
  const stop = async () => child.kill() && (await once(child, 'exit'))[0];
  return { url: `http://127.0.0.1:${PORT}`, exec, stop };
}

it('agrees with the front matter and the compose file, and is given all that the build reads', () => {
  const [space, { tephra }] = [
    parse(read('README.md').split('---\n')[1]),
    parse(read('compose.yaml')).services,
  ];
  expect(space).toMatchObject({ sdk: 'docker', app_port: Number(argumentsOf('EXPOSE')[0]), hf_oauth: true });
  expect(space.short_description.length).toBeLessThanOrEqual(60);
  expect(argumentsOf('ENV').join(' ')).toContain(`TEPHRA_HOST=0.0.0.0 PORT=${space.app_port}`);
  expect(argumentsOf('USER')).toEqual(['1000:1000']);
  expect(tephra).toMatchObject({ ports: [`127.0.0.1:7860:${space.app_port}`], volumes: ['data:/data'] });

  const [everything, ...kept] = read('.dockerignore').match(/^[^#\n].*/gm);
  const sources = /SOURCES = \[[^;]*/.exec(read('scripts/prepare.mjs'))[0].match(/(?<=')[\w.-]+(?=')/g);
  expect(everything).toBe('*');
  expect(kept.toSorted()).toEqual(['.npmrc', 'LICENSE', 'bin', ...sources].map((name) => `!${name}`).sort());
});

it('starts from a source with no file modes, CRLF line ends and a strict umask', async () => {
  const image = layOutImage(scratchDir(), (app) => {
    const command = join(app, 'bin/tephra.mjs');
    writeFileSync(command, readFileSync(command, 'utf8').replaceAll('\n', '\r\n'));
    execFileSync('chmod', ['644', command]);
    execFileSync('chmod', ['-R', 'go=', join(app, 'bin'), join(app, '.next/standalone/public')]);
  });
  const container = await startContainer(image, {
    ...{ OAUTH_CLIENT_ID: 'id', OAUTH_CLIENT_SECRET: 'secret' },
    OPENID_PROVIDER_URL: await listenOnLoopback(createServer((_, response) => response.writeHead(404).end())),
  });
  expect((await fetch(`${container.url}/icon.svg`)).status).toBe(200);
  expect(container.exec(['tephra', 'token', '--user', 'ada']).status).toBe(0);
});

it('runs as a Space: warns with no bucket, and with one keeps notes and tokens over a restart', async () => {
  const image = layOutImage(scratchDir());
  const space = {
    ...{ SPACE_ID: 'ada/notes', SPACE_HOST: 'ada-notes.example', OAUTH_SCOPES: 'openid profile' },
    ...{ OAUTH_CLIENT_ID: 'id', OAUTH_CLIENT_SECRET: 'secret' },
    OPENID_PROVIDER_URL: await listenOnLoopback(createServer((_, response) => response.writeHead(404).end())),
  };
  const healthCheck = commandIn(argumentsOf('HEALTHCHECK')[0]);
  const tokenFrom = ({ exec }) => ({
    Authorization: `Bearer ${exec(['tephra', 'token', '--user', 'ada']).stdout.trim()}`,
  });

  let container = await startContainer(image, space);
  expect(container.exec(healthCheck).status).toBe(0);
  let api = new Api(container.url, tokenFrom(container));
  expect((await api.ok('GET', '/api/me')).mcp_url).toBe('https://ada-notes.example/api/mcp');
  expect((await api.ok('GET', '/api/index/health')).notices).toMatchObject([{ code: 'no_lasting_storage' }]);
  expect(await api.ok('GET', '/signin')).toContain('Hugging Face');
  expect(await container.stop()).toBe(0);
  expect(container.exec(healthCheck).status).toBe(1);

  // A folder on another file system stands in for the bucket's mount.
  const bucket = mkdtempSync('/dev/shm/tephra-test-');
  onTestFinished(() => rmSync(bucket, { recursive: true, force: true }));
  handOver(bucket);
  rmSync(image.env.TEPHRA_DATA, { recursive: true });
  symlinkSync(bucket, image.env.TEPHRA_DATA);
  container = await startContainer(image, space);
  api = new Api(container.url, tokenFrom(container));
  expect(await api.ok('GET', '/api/health')).toMatchObject({ storage: 'mirror' });
  await api.ok('PUT', '/api/notes/Plan', { body: 'Lasting.' });
  expect(await container.stop()).toBe(0);
  expect(readFiles(bucket)['vaults/ada/Plan.md']).toBe('Lasting.');

  api = new Api((await startContainer(image, space)).url, api.headers);
  expect(await api.ok('GET', '/api/notes/Plan')).toMatchObject({ body: 'Lasting.', version: 1 });
  expect(await api.ok('GET', '/api/index/health')).not.toHaveProperty('notices');
});
