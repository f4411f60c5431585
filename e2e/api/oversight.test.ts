import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { readFiles } from '../support/files';
import { listenOnLoopback } from '../support/loopback';
import { ownServer, sharedServer } from '../support/shared-server';

const server = sharedServer();

it("puts a token's calls over MCP and REST in one run, refusals too, and exports it without text or token", async () => {
  const user = await server.user({ 'A.md': 'a\n' });
  const [person, agent] = [await user.person(), await user.agent({ name: 'Scribe' })];
  await agent.call('search', { query: 'a' });
  await agent.attempt('write_note', { path: 'B', bdy: 'zanzibar' });
  await agent.call('write_note', { path: 'B', body: `zanzibar ${agent.token}` });
  await agent.api.ok('PATCH', '/api/notes/A', { operation: 'append', text: 'zanzibar' });
  await agent.api.ok('GET', `/api/search?q=${agent.token}`);
  await agent.api.request('GET', '/api/runs');

  const { runs } = await person.ok('GET', '/api/runs');
  expect(runs).toMatchObject([
    { actor: 'Scribe', change_count: 2, started: expect.any(String), ended: expect.any(String) },
  ]);
  const exported = await (await person.fetch('GET', '/api/runs/export?actor=Scribe')).text();
  expect(
    exported
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .map(({ tool, door, outcome }) => `${tool} ${door} ${outcome}`),
  ).toEqual([
    'search mcp ok',
    'write_note mcp error',
    'write_note mcp ok',
    'edit_note rest ok',
    'search_notes rest ok',
    'list_runs rest refused',
  ]);
  const stored = Object.entries(readFiles(join(server.data, 'state/vaults', user.name), 'latin1')).filter(
    ([name]) => name.startsWith('activity'),
  );
  for (const text of ['zanzibar', agent.token]) expect(exported + stored.join()).not.toContain(text);

  expect(await person.ok('POST', `/api/runs/${runs[0].id}/undo`, { dry_run: true })).toMatchObject({
    reverted: ['B.md', 'A.md'],
    conflicts: [],
  });
  await person.ok('POST', `/api/runs/${runs[0].id}/undo`);
  expect(readFiles(user.folder)).toEqual({ 'A.md': 'a\n' });
});

it('tells an agent that its change waits, and later what became of it', async () => {
  const user = await server.user({ 'A.md': 'a\n' });
  const [person, agent] = [await user.person(), await user.agent({ access: 'propose' })];
  const { content, structuredContent } = await agent.client.callTool({
    name: 'edit_note',
    arguments: { path: 'A', operation: 'append', text: 'b' },
  });
  const id = structuredContent.proposal_id;
  expect(content[0].text).toMatch(new RegExp(`review.*get_proposal.*${id}`));
  const overRest = await agent.api.ok('DELETE', '/api/notes/A');
  expect(overRest).toEqual({ status: 'pending', path: 'A.md', proposal_id: expect.any(String) });

  await person.ok('POST', `/api/proposals/${id}/accept`);
  await person.ok('POST', `/api/proposals/${overRest.proposal_id}/reject`, { comment: 'Keep it' });
  expect(await agent.call('get_proposal', { id })).toEqual({
    id,
    status: 'accepted',
    path: 'A.md',
    version: 2,
  });
  expect(await agent.api.ok('GET', `/api/proposals/${overRest.proposal_id}/outcome`)).toMatchObject({
    status: 'rejected',
    comment: 'Keep it',
  });
  expect(await person.ok('GET', '/api/proposals')).toEqual({ proposals: [] });
});

it("holds a token to its own policy, under a tool's other name too", async () => {
  const user = await server.user({ 'A.md': 'a' });
  const agent = await user.agent({
    policy: { tools: { read_note: { action: 'block' }, get_tags: { per_minute: 1 } } },
  });
  expect((await agent.attempt('fetch', { id: 'A.md' })).error).toBe('forbidden');
  await agent.call('get_tags');
  const { status, headers } = await agent.api.request('GET', '/api/tags');
  expect([status, Number(headers.get('retry-after')) > 0]).toEqual([429, true]);
  await expect(user.agent({ policy: { tools: { nothing: {} } } })).rejects.toThrow(/400.*unknown tool/);
});

it.each(['http/json', 'http/protobuf'])(
  "exports a span for each call as %s, in the client's trace",
  async (protocol) => {
    const received: Buffer[] = [];
    const receiver = createServer(async (request, response) => {
      if (request.url === '/v1/traces') received.push(await buffer(request));
      response.end();
    });
    const traced = await ownServer({
      env: {
        OTEL_EXPORTER_OTLP_ENDPOINT: await listenOnLoopback(receiver),
        OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
      },
    });
    const agent = await (
      await traced.user({ 'A.md': 'a' })
    ).agent({ name: 'Scribe', policy: { all: { action: 'warn' } } });
    const parents = ['a', 'b', 'c'].map((digit) => ({
      traceId: digit.repeat(32),
      parentSpanId: digit.repeat(16),
    }));
    const [first, second, third] = parents.map(({ traceId, parentSpanId }) => ({
      traceparent: `00-${traceId}-${parentSpanId}-01`,
    }));
    await agent.client.callTool({
      name: 'write_note',
      arguments: { path: 'B', body: 'zanzibar@example.org' },
      _meta: first,
    });
    await agent.api.request('GET', '/api/notes/None', { headers: second });
    await agent.api.request('POST', '/api/mcp', {
      headers: { ...third, Accept: 'application/json, text/event-stream' },
      json: { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'get_tags' } },
    });
    await traced.stop();

    const all = Buffer.concat(received);
    expect([all.includes('Scribe'), all.includes('zanzibar')]).toEqual([true, false]);
    if (protocol === 'http/protobuf')
      return expect(parents.every(({ traceId }) => all.includes(traceId, 0, 'hex'))).toBe(true);
    const spans = received
      .flatMap((body) => JSON.parse(body.toString()).resourceSpans[0].scopeSpans[0].spans)
      .filter(({ name }) => name !== 'get_index_health');
    expect(spans).toMatchObject([
      { name: 'write_note', ...parents[0] },
      { name: 'read_note', status: { code: 2 }, ...parents[1] },
      parents[2],
    ]);
    expect(Object.fromEntries(spans[0].attributes.map(({ key, value }) => [key, value]))).toMatchObject({
      'tephra.actor.name': { stringValue: 'Scribe' },
      'tephra.policy.decision': { stringValue: 'warn' },
      'tephra.findings.input': { arrayValue: { values: [{ stringValue: 'email' }] } },
    });
  },
);
