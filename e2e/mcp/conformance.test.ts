import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { readFiles, temporaryDir } from '../support/files';
import { ownServer } from '../support/shared-server';
import { MODERN, tokenFor } from './clients';

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const SUITE = at('../../node_modules/@modelcontextprotocol/conformance/dist/index.js');

/** The suite's fixture prompts, which need no code here. */
const FIXTURES = {
  'Prompts/test_simple_prompt.md': 'This is a simple prompt for testing.',
  'Prompts/test_prompt_with_arguments.md': "Prompt with arguments: arg1='{{arg1}}', arg2='{{arg2}}'",
  'Prompts/test_prompt_with_image.md': '![[dot.png]]\nPlease analyze the image above.',
  'dot.png': new Uint8Array([137, 80, 78, 71]),
};

/** The scenarios in the manual's table under a heading. One may end in `*`. */
function documented(heading: string) {
  const section = readFileSync(at('../../docs/mcp.md'), 'utf8').split(`### ${heading}\n`)[1].split('\n#')[0];
  const cells = [...section.matchAll(/^\| (`[^|]*)\|/gm)].map(([, cell]) => cell);
  return [...cells.join().matchAll(/`([^`]+)`/g)].map(([, name]) => name);
}

const matches = (name: string) => (pattern: string) =>
  pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;

/** The suite can send no token, so it goes through a proxy that adds one. */
async function serveWithToken(env: Record<string, string>) {
  const proxy = createServer({ keepAliveTimeout: 0 });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close().closeAllConnections());
  const origin = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  const server = await ownServer({ env: { ...env, TEPHRA_MCP_ORIGINS: origin } });
  const { token } = await tokenFor(await server.user(FIXTURES));
  proxy.on('request', (incoming, outgoing) => {
    const options = {
      method: incoming.method,
      headers: { ...incoming.headers, authorization: `Bearer ${token}` },
    };
    const passed = request(server.url + incoming.url, options, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers)),
    );
    incoming.pipe(passed.on('error', () => outgoing.destroy()));
    outgoing.on('close', () => passed.destroy());
  });
  return `${origin}/api/mcp`;
}

it.each([
  [MODERN, 'stateless', []],
  ['2025-11-25', 'stateful', []],
  ['2025-11-25', 'stateless', ['resources-subscribe', 'resources-unsubscribe']],
])('passes every %s scenario that applies, when %s', async (revision, mode, needingSessions) => {
  const url = await serveWithToken({ TEPHRA_MCP_STATEFUL: String(mode === 'stateful') });
  const results = temporaryDir();
  onTestFinished(() => rmSync(results, { recursive: true }));
  const args = ['server', '--url', url, '--requirements', revision, '--output-dir', results];
  // It exits with 1, since the scenarios that do not apply fail.
  await once(
    execFile(process.execPath, ['--import', at('conformance-on-node-20.mjs'), SUITE, ...args], {
      maxBuffer: 2 ** 26,
    }),
    'close',
  );

  const [passing, excused] = [documented('Scenarios that pass'), documented('Scenarios that do not apply')];
  const scenarios = Object.entries(readFiles(results)).map(([path, json]) => ({
    name: path.replace(/^server-|-\d{4}-\d\d-\d\dT.*$/g, ''),
    checks: JSON.parse(json) as { id: string; status: string; errorMessage?: string }[],
  }));
  const applying = scenarios.filter(({ name }) => passing.includes(name) || !excused.some(matches(name)));
  expect(applying.length).toBeGreaterThan(12);
  expect(passing).toEqual(expect.arrayContaining(applying.map(({ name }) => name)));
  const failing = applying.filter(({ checks }) =>
    checks.some(
      ({ status, errorMessage }) =>
        status === 'FAILURE' && !errorMessage?.includes('does not list the diagnostic tool'),
    ),
  );
  expect(failing.map(({ name }) => name).sort(), JSON.stringify(failing)).toEqual(needingSessions);
});
