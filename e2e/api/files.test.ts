import { randomBytes } from 'node:crypto';
import { beforeAll, expect, it } from 'vitest';
import { readFiles } from '../support/files';
import { sharedServer } from '../support/shared-server';
import type { Agent, Api } from '../support/user';
import { makeZip, unzip } from '../support/zip';

const server = sharedServer();
let agent: Agent, api: Api;

beforeAll(async () => {
  agent = await (await server.user({ 'pour.mp3': '0123456789', 'empty.png': '' })).agent();
  ({ api } = agent);
});

it('stores and returns a large file exactly', async () => {
  const bytes = randomBytes(12_000_000);
  expect((await api.request('PUT', '/api/files/Art/big.png', { body: bytes })).body).toMatchObject({
    version: 1,
  });
  const response = await api.fetch('GET', '/api/files/Art/big.png');
  expect(response.headers.get('content-type')).toBe('image/png');
  expect(Buffer.from(await response.arrayBuffer()).equals(bytes)).toBe(true);
  expect((await api.ok('GET', '/api/files?folder=Art')).attachments).toMatchObject([
    { path: 'Art/big.png', size: 12_000_000 },
  ]);
});

it.each([
  ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
  ['bytes=8-', 206, '89', 'bytes 8-9/10'],
  ['bytes=-3', 206, '789', 'bytes 7-9/10'],
  ['bytes=5-99', 206, '56789', 'bytes 5-9/10'],
  ['bytes=0-1,4-5', 200, '0123456789', null],
  ['bytes=10-', 416, expect.anything(), 'bytes */10'],
])('answers the range %s', async (range, status, body, contentRange) => {
  const response = await api.request('GET', '/api/files/pour.mp3', { headers: { Range: range } });
  expect([response.status, response.body, response.headers.get('content-range')]).toEqual([
    status,
    body,
    contentRange,
  ]);
});

it('serves an empty file, and answers 304 for one that is cached', async () => {
  const { status, headers } = await api.request('GET', '/api/files/empty.png');
  const cached = await api.request('GET', '/api/files/empty.png', {
    headers: { 'If-None-Match': headers.get('etag') ?? '' },
  });
  expect([status, cached.status]).toEqual([200, 304]);
});

it('carries a file over MCP in pages that join', async () => {
  const base64 = randomBytes(100_000).toString('base64');
  await agent.call('write_attachment', { path: 'scan.pdf', base64 });
  const pages = [await agent.call('read_attachment', { path: 'scan.pdf' })];
  while (pages.at(-1).next_offset)
    pages.push(await agent.call('read_attachment', { path: 'scan.pdf', offset: pages.at(-1).next_offset }));
  expect(pages.map((page) => page.base64).join('')).toBe(base64);
  // 133,336 characters of base64, in pages of 36,000 bytes.
  expect(pages).toHaveLength(4);
  expect(await agent.attempt('write_attachment', { path: 'bad.png', base64: 'not base64!' })).toMatchObject({
    error: 'invalid_input',
  });
});

it('imports a zip with progress, and exports the same files', async () => {
  const user = await server.user({ 'first.md': 'first' });
  const person = await user.person();
  const files = { 'a.md': '\ufeff[[b]]\r\n', 'Sub/b.md': 'b', '.obsidian/plugins/p/main.js': 'code' };
  const response = await person.fetch('POST', '/api/import', {
    body: makeZip(files),
    headers: { Accept: 'application/x-ndjson' },
  });
  expect(
    (await response.text())
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([
    { progress: { done: 3, total: 3 } },
    { report: { imported: 3, unchanged: 0, skipped: [], warnings: [] } },
  ]);
  const exported = await (await person.fetch('GET', '/api/export')).arrayBuffer();
  expect(await unzip(new Uint8Array(exported))).toEqual({ ...files, 'first.md': 'first' });
  expect(readFiles(`${server.data}/state/uploads`)).toEqual({});
});

it('takes no server path from a remote import', async () => {
  const { status, body } = await api.request('POST', `/api/import?source=${server.data}`, {
    body: makeZip({}),
  });
  expect([status, body.error]).toEqual([400, 'invalid_input']);
});
