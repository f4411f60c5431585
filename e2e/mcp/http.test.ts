import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { withConnection } from '@/lib/store/sql/database-files';
import { sharedServer } from '../support/shared-server';
import { Api } from '../support/user';
import { connect } from './clients';
import { INITIALIZE, Wire } from './wire';

const FRIEND = 'https://app.example.com';
const FILES = { 'Tea.md': 'Green', 'Pot.md': 'Clay' };
const REBUILD = { name: 'rebuild_index', _meta: { progressToken: 1 } };

describe('with plain JSON only, and an allowed origin', () => {
  const server = sharedServer({
    env: { TEPHRA_MCP_JSON: 'true', TEPHRA_MCP_ORIGINS: `${FRIEND}:443/, vscode-webview://x` },
  });

  it('never answers with a stream, and offers nothing that needs one', async () => {
    const user = await server.user(FILES);
    const wire = await Wire.for(user);
    const answers = [
      await wire.post('tools/call', REBUILD),
      await wire.postModern('tools/call', REBUILD),
      await wire.postModern('subscriptions/listen', { notifications: { promptsListChanged: true } }),
      await wire.request('GET', '/api/mcp'),
    ];
    expect(answers.map(({ status, headers }) => [status, headers.get('content-type')])).toEqual(
      [200, 200, 404, 405].map((status) => [status, 'application/json']),
    );
    for (const version of ['sdk 1', 'client 2'] as const) {
      const agent = await connect(user, version);
      expect(agent.client.getServerCapabilities()?.prompts).toEqual({});
      expect(await agent.call('rebuild_index')).toMatchObject({ note_count: 2 });
    }
  });

  it('lets that origin call and read refusals, without cookies, and refuses any other', async () => {
    const wire = await Wire.for(await server.user(FILES));
    const nobody = new Api(server.url);
    const asked = {
      'Access-Control-Request-Method': 'POST',
      'Access-Control-Request-Headers': 'authorization,mcp-method',
    };
    const preflight = await nobody.request('OPTIONS', '/api/mcp', { headers: { Origin: FRIEND, ...asked } });
    expect([preflight.status, preflight.headers.get('access-control-allow-headers')]).toEqual([
      204,
      'authorization,mcp-method',
    ]);

    const refusal = await nobody.request('POST', '/api/mcp', { json: {}, headers: { Origin: FRIEND } });
    expect([refusal.status, refusal.headers.get('access-control-expose-headers')]).toEqual([
      401,
      expect.stringContaining('WWW-Authenticate'),
    ]);
    for (const { headers } of [preflight, refusal, await wire.post('ping', {}, { Origin: FRIEND })]) {
      expect([
        headers.get('access-control-allow-origin'),
        headers.get('access-control-allow-credentials'),
      ]).toEqual([FRIEND, null]);
    }
    expect((await wire.post('ping', {}, { Origin: server.url })).status).toBe(200);
    for (const Origin of ['https://other.example.com', `${FRIEND}.example.org`, 'null']) {
      const { status, headers } = await wire.post('ping', {}, { Origin });
      expect([status, headers.get('access-control-allow-origin')]).toEqual([403, null]);
    }
  });

  it('serves every older revision, a careless Accept and a stale session id', async () => {
    const wire = await Wire.for(await server.user(FILES));
    for (const protocolVersion of ['2024-11-05', '2025-03-26', '2025-06-18', '2025-11-25']) {
      const { body, headers } = await wire.post('initialize', { ...INITIALIZE, protocolVersion });
      expect([body.result.protocolVersion, headers.get('mcp-session-id')]).toEqual([protocolVersion, null]);
    }
    for (const headers of [
      { Accept: '*/*' },
      { Accept: 'application/json' },
      { 'Mcp-Session-Id': 'stale' },
    ] as Record<string, string>[])
      expect((await wire.post('ping', {}, headers)).body).toEqual({ jsonrpc: '2.0', id: 1, result: {} });
  });

  it.each(['{"jsonrpc":', '', 'null', '[]', '7', '{"jsonrpc":"2.0"}'])(
    'answers the body %j with a JSON-RPC error',
    async (body) => {
      const wire = await Wire.for(await server.user(FILES, 'careless'));
      const answer = await wire.request('POST', '/api/mcp', {
        body,
        headers: { 'Content-Type': 'application/json' },
      });
      expect([answer.status, answer.body.error.code]).toEqual([400, expect.toBeOneOf([-32700, -32600])]);
    },
  );
});

describe('with sessions', () => {
  const server = sharedServer({ env: { TEPHRA_MCP_STATEFUL: 'true' } });
  const statusOf = async (wire: Wire, session: Record<string, string>) =>
    (await wire.post('ping', {}, session)).status;

  it('binds a session to its token, and ends it on DELETE', async () => {
    const user = await server.user(FILES);
    const [wire, other] = [await Wire.for(user), await Wire.for(user)];
    const session = await wire.session();
    for (const method of ['GET', 'DELETE'])
      expect((await other.request(method, '/api/mcp', { headers: session })).status).toBe(404);
    expect([await statusOf(other, session), await statusOf(wire, session)]).toEqual([404, 200]);
    const stream = await wire.stream(session);
    expect((await wire.request('DELETE', '/api/mcp', { headers: session })).status).toBe(200);
    await stream.ended;
    expect(await statusOf(wire, session)).toBe(404);
  });

  it('replays what a client missed, from Last-Event-ID', async () => {
    const user = await server.user(FILES);
    const [wire, person, witness] = [await Wire.for(user), await user.person(), await connect(user)];
    const session = await wire.session();
    for (const name of ['Tea', 'Pot'])
      await wire.post('resources/subscribe', { uri: `tephra://notes/${name}` }, session);
    await witness.watch('tephra://notes/Pot');

    const first = await wire.stream(session);
    await person.ok('PUT', '/api/notes/Tea', { body: 'Black' });
    await expect.poll(first.text).toContain('notes/Tea');
    await first.close();
    await person.ok('PUT', '/api/notes/Pot', { body: 'Iron' });
    await expect.poll(() => witness.changes()).toContain('resources/updated tephra://notes/Pot');

    const lastId = [...first.text().matchAll(/^id: (.*)$/gm)].at(-1)?.[1] ?? '';
    const second = await wire.stream({ ...session, 'Last-Event-ID': lastId });
    await expect.poll(second.text).toContain('notes/Pot');
    expect(second.text()).not.toContain('notes/Tea');
    await second.close();
  });

  it('keeps the log level and stops at unsubscribe', async () => {
    const user = await server.user(FILES);
    const agent = await connect(user, 'sdk 1');
    await agent.client.setLoggingLevel('warning');
    await agent.call('rebuild_index');
    await agent.watch('tephra://notes/Tea', 'tephra://notes/Pot');
    await agent.client.unsubscribeResource({ uri: 'tephra://notes/Tea' });
    for (const path of ['Tea', 'Pot']) await agent.call('write_note', { path, body: 'New' });
    await expect.poll(() => agent.changes()).toContain('resources/updated tephra://notes/Pot');
    expect(JSON.stringify(agent.heard)).not.toMatch(/notes\/Tea|notifications\/message/);
  });

  it('gives a token 16 sessions and 32 subscription streams', async () => {
    const wire = await Wire.for(await server.user(FILES));
    const sessions = [];
    for (let n = 0; n < 17; n++) sessions.push(await wire.session());
    expect([await statusOf(wire, sessions[0]), await statusOf(wire, sessions[1])]).toEqual([404, 200]);

    const listen = () =>
      wire.postModern('subscriptions/listen', { notifications: { promptsListChanged: true } });
    const streams = await Promise.all(Array.from({ length: 32 }, listen));
    expect((await listen()).status).toBe(429);
    await Promise.all(streams.map(({ body }) => body?.cancel()));
    await expect.poll(async () => (await listen()).status).toBe(200);
  });

  it.each(['is revoked', 'expires'])('ends every kind of stream when its token %s', async (ending) => {
    const user = await server.user(FILES);
    const person = await user.person();
    const wire = await Wire.for(user);
    const [listening, ofSession, of2024] = await Promise.all([
      wire.postModern('subscriptions/listen', { notifications: { resourcesListChanged: true } }),
      wire.session().then((session) => wire.stream(session)),
      wire.stream({}),
    ]);
    if (ending === 'is revoked') await person.ok('DELETE', `/api/tokens/${wire.tokenId}`);
    // A token that was short-lived from the start could end before its streams were open.
    else
      withConnection(join(server.data, 'state/accounts.db'), (db) =>
        db.prepare('UPDATE tokens SET expires = ? WHERE id = ?').run(Date.now() + 200, wire.tokenId),
      );
    expect(await listening.text()).toContain('acknowledged');
    await Promise.all([ofSession.ended, of2024.ended]);
    expect([ofSession.text(), of2024.text()]).toEqual([':\n\n', expect.stringContaining('event: endpoint')]);
  });
});

describe('with one short session', () => {
  const server = sharedServer({
    env: { TEPHRA_MCP_STATEFUL: '1', TEPHRA_MCP_MAX_SESSIONS: '1', TEPHRA_MCP_SESSION_SECONDS: '2' },
  });

  it('serves without a session when full, and frees one that is idle but not one with a stream', async () => {
    const user = await server.user(FILES);
    const [wire, other] = [await Wire.for(user), await Wire.for(user)];
    let session, stream;
    // On a busy machine the session can lapse before its stream is open.
    do stream = await wire.stream((session = await wire.session()));
    while ((await wire.post('ping', {}, session)).status === 404);
    await sleep(2200);
    const late = await other.post('initialize', INITIALIZE);
    expect([late.status, late.headers.get('mcp-session-id')]).toEqual([200, null]);
    expect((await other.request('GET', '/api/mcp/sse')).status).toBe(503);

    await stream.close();
    await expect.poll(async () => (await other.session())['Mcp-Session-Id']).not.toBe('');
    expect((await wire.post('ping', {}, session)).status).toBe(404);
  });
});
