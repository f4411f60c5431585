import { readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { temporaryDir, writeFiles } from '@/e2e/support/files';
import { listenOnLoopback } from '@/e2e/support/loopback';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun } from '@/e2e/support/oversight';
import { getRun } from '../../vault/activity/runs';
import { writeAttachment } from '../../vault/files/attachments';
import { deleteFolder } from '../../vault/files/folders';
import { searchNotes } from '../../vault/find/search-notes';
import { rebuildIndex } from '../../vault/health/index-health';
import { importVault } from '../../vault/import/import-vault';
import { deleteNote } from '../../vault/notes/delete-note';
import { editNote } from '../../vault/notes/edit-note';
import { readNote } from '../../vault/notes/read-note';
import { readNotes } from '../../vault/notes/read-notes';
import { writeNote } from '../../vault/notes/write-note';
import { resolveRules } from './rules';

const CARD = '4111 1111 1111 1111';

function fileWith(name: string, text: string | Buffer) {
  const folder = temporaryDir();
  writeFiles(folder, { [name]: text });
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

async function scene(operator: object = {}, settings: Record<string, string> = {}) {
  const files = { 'A.md': 'a', 'Card.md': `pay ${CARD}` };
  const local = await openVault(files, {
    TEPHRA_POLICY_FILE: fileWith('policy.json', JSON.stringify(operator)),
    ...settings,
  });
  const call = (operation, input, policy?, name?) =>
    local.run(operation, input, { as: local.agent({ policy }, name) }).catch((error) => error.toJSON());
  return {
    local,
    call,
    read: (policy?, name?) => call(readNote, { path: 'A' }, policy, name),
    write: (policy?, body = 'text') => call(writeNote, { path: 'A', body }, policy),
    calls: async () => (await local.run(getRun, { id: (await latestRun(local)).id })).calls,
  };
}

it("holds a tool's rule for the other ways to do the same, unless they have their own", async () => {
  const { call } = await scene({
    tools: { delete_note: { action: 'require_approval' }, read_note: { action: 'block' } },
  });
  await call(writeNote, { path: 'F/B', body: 'b' });
  expect((await call(deleteFolder, { path: 'F' })).status).toBe('pending');
  expect((await call(readNotes, { paths: ['A'] })).error).toBe('forbidden');

  const tools = { write_note: { action: 'block' } };
  const attach = (path, more = {}) =>
    call(writeAttachment, { path, bytes: Buffer.from('x') }, { tools: { ...tools, ...more } });
  expect([(await attach('A.md')).error, (await attach('a.png')).status]).toEqual(['forbidden', 'ok']);
  expect((await attach('A.md', { write_attachment: { action: 'allow' } })).status).toBe('ok');
  const onlyWriting = { all: { action: 'block' }, tools: { write_note: { action: 'allow' } } };
  expect((await call(importVault, { source: 'unread.zip' }, onlyWriting)).error).toBe('forbidden');
  expect((await call(importVault, { source: 'unread.zip' }, { tools })).error).toBe('forbidden');
});

it("scans a property's name as well as its value", async () => {
  const { call } = await scene({ all: { scan: 'strict' } });
  expect((await call(writeNote, { path: 'A', body: '', metadata: { [CARD]: 1 } })).error).toBe('forbidden');
});

describe('limits', () => {
  it.each([
    ['per_minute', 60, '2 a minute for read_note'],
    ['per_hour', 3600, '2 an hour for read_note'],
  ])('%s count each token and tool apart, and say how long to wait', async (limit, seconds, named) => {
    const { read, write, calls } = await scene({ all: { [limit]: 2 } });
    const results = [
      await read(),
      await read(),
      await read(),
      await read(),
      await write(),
      await read(undefined, 'other'),
    ];
    expect(results.map(({ error }) => error)).toEqual([
      undefined,
      undefined,
      'rate_limited',
      'rate_limited',
      undefined,
      undefined,
    ]);
    const { retry_after, message } = results[2];
    expect([retry_after > seconds / 2 && retry_after <= seconds, message]).toEqual([
      true,
      `Too many calls: the limit is ${named}. Wait ${retry_after} s and try again.`,
    ]);
    expect((await calls())[2]).toMatchObject({ outcome: 'refused', error: 'rate_limited', repeats: 1 });
  });

  it("also count all of a token's calls together", async () => {
    const { read, write } = await scene({ total: { per_hour: 2 } });
    expect([await read(), await write(), await read()].map(({ error }) => error)).toEqual([
      undefined,
      undefined,
      'rate_limited',
    ]);
  });
});

describe('layers', () => {
  const rebuild = { names: [rebuildIndex.name], isChange: false, defaults: rebuildIndex.policy };
  const perMinute = (operator, token, rateLimit = 1200) =>
    resolveRules(rebuild, operator, token, rateLimit).allowances.find(
      ({ tool, period }) => tool && period === 'minute',
    )?.calls;

  it("are the tool's defaults, the operator's for all tools, the operator's for one, and then only tighter", () => {
    const operator = { all: { per_minute: 50 }, tools: { rebuild_index: { per_minute: 70 } } };
    expect([
      perMinute({}, {}),
      perMinute({ all: operator.all }, {}),
      perMinute(operator, {}),
      perMinute({}, {}, 0),
    ]).toEqual([10, 50, 70, undefined]);
    expect([5, 500, 0].map((per_minute) => perMinute(operator, { all: { per_minute } }))).toEqual([
      5, 70, 70,
    ]);
  });

  it('let no token lift a block or weaken a scan', async () => {
    const { call, write } = await scene({
      all: { scan: 'strict' },
      tools: { delete_note: { action: 'block' } },
    });
    const loose = { all: { action: 'allow', scan: 'none' }, tools: { delete_note: { action: 'allow' } } };
    expect([(await call(deleteNote, { path: 'A' }, loose)).error, (await write(loose, CARD)).error]).toEqual([
      'forbidden',
      'forbidden',
    ]);
  });

  it('stop the start when the file is wrong, and take it as editors save it', async () => {
    const start = (text) => openVault({}, { TEPHRA_POLICY_FILE: fileWith('policy.yaml', text) });
    await expect(start('tools: {delete_notes: {action: block}}')).rejects.toThrow(
      /TEPHRA_POLICY_FILE names the unknown tool "delete_notes"/,
    );
    await expect(start('all: {action: throttle, throttle_seconds: 31}')).rejects.toThrow(
      /at "all.throttle_seconds"/,
    );
    await expect(start('all: [oops')).rejects.toThrow(/TEPHRA_POLICY_FILE cannot be read/);
    const local = await start(Buffer.from('\ufeffall:\r\n  action: block\r\n', 'utf16le'));
    await expect(local.run(searchNotes, { query: 'a' }, { as: local.agent() })).rejects.toMatchObject({
      code: 'forbidden',
    });
  });
});

describe('actions', () => {
  it.each([
    ['allow', { status: 'ok' }, 'text'],
    ['warn', { status: 'ok' }, 'text'],
    ['block', { error: 'forbidden' }, 'a'],
    ['require_approval', { status: 'pending' }, 'a'],
  ])('%s is recorded, and does not bind the owner', async (action, result, text) => {
    const { local, write, calls } = await scene({ tools: { write_note: { action } } });
    expect(await write()).toMatchObject(result);
    expect([local.files()['A.md'], (await calls())[0].policy.decision]).toEqual([text, action]);
    expect((await local.run(writeNote, { path: 'A', body: 'mine' })).status).toBe('ok');
  });

  it('throttle makes a call wait, also where the token adds approval', async () => {
    const { write, calls } = await scene({ all: { action: 'throttle', throttle_seconds: 0.2 } });
    expect((await write({ all: { action: 'require_approval' } })).status).toBe('pending');
    expect((await calls())[0].duration_ms).toBeGreaterThan(190);
  });

  it('require_approval for all tools leaves reading alone, and for one that reads is a block', async () => {
    const { read } = await scene({ all: { action: 'require_approval' } });
    expect([
      (await read()).body,
      (await read({ tools: { read_note: { action: 'require_approval' } } })).error,
    ]).toEqual(['a', 'forbidden']);
  });
});

describe('scanning', () => {
  it('by default records the kind found and nothing of the text; none records nothing', async () => {
    const { local, call, write, calls } = await scene();
    expect((await write(undefined, `zanzibar ${CARD}`)).status).toBe('ok');
    await call(searchNotes, { query: CARD });
    expect((await calls()).map(({ policy }) => policy.input_findings)).toEqual([
      ['card_number'],
      ['card_number'],
    ]);
    await local.restart();
    expect(readFileSync(join(local.data, 'state/vaults/owner/activity.db'), 'latin1')).not.toMatch(
      /zanzibar|4111 1111/,
    );

    const unscanned = await scene({ all: { scan: 'none' } });
    await unscanned.write(undefined, CARD);
    expect((await unscanned.calls())[0].policy).toEqual({ decision: 'allow' });
  });

  it('when strict blocks input wherever it is put, only flags output, and lets a secret be removed', async () => {
    const { local, call, calls } = await scene({ all: { scan: 'strict' } });
    expect((await call(readNote, { path: 'Card' })).body).toContain(CARD);
    expect((await calls())[0]).toMatchObject({ outcome: 'ok', policy: { output_findings: ['card_number'] } });
    for (const [operation, input] of [
      [writeNote, { path: 'N', body: '', metadata: { cards: [CARD] } }],
      [writeAttachment, { path: 'N.md', bytes: Buffer.from(`\ufeff${CARD}`, 'utf16le') }],
      [deleteNote, { path: 'A', reason: CARD }],
    ]) {
      expect(await call(operation, input)).toMatchObject({ error: 'forbidden', findings: ['card_number'] });
    }
    expect((await call(importVault, { source: 'any.zip' })).error).toBe('forbidden');
    await call(editNote, { path: 'Card', operation: 'replace_text', find: CARD, text: 'later' });
    expect(local.files()).toEqual({ 'A.md': 'a', 'Card.md': 'pay later' });
  });

  it("can be the operator's own, and refuses under strict when that fails", async () => {
    const source = `export default async (text, builtIn) => {
      if (text.includes('crash')) throw new Error('broken');
      return [...builtIn(text), ...(text.includes('zanzibar') ? ['codename'] : [])];
    };`;
    const { write } = await scene(
      { all: { scan: 'strict' } },
      { TEPHRA_SCANNER_FILE: fileWith('scanner.mjs', source), TEPHRA_LOG_LEVEL: 'silent' },
    );
    expect((await write(undefined, `zanzibar ${CARD}`)).findings).toEqual(['card_number', 'codename']);
    expect([(await write(undefined, 'crash')).error, (await write()).status]).toEqual(['forbidden', 'ok']);
  });
});

describe('a decision point', () => {
  async function withDecisionPoint(reply: (response) => void, operator = {}, settings = {}) {
    const asked = [];
    const server = createServer(async (request, response) => {
      asked.push({ url: request.url, ...(await json(request)) });
      reply(response);
    });
    const url = `${await listenOnLoopback(server)}/v1/data/tephra/decision`;
    return {
      asked,
      server,
      ...(await scene(operator, {
        TEPHRA_DECISION_URL: url,
        TEPHRA_DECISION_TIMEOUT_MS: '30000',
        TEPHRA_LOG_LEVEL: 'silent',
        ...settings,
      })),
    };
  }
  const saying = (body) => (response) => response.end(JSON.stringify(body));

  it.each([
    [{ result: true }, { status: 'ok' }],
    [{ result: { allow: true } }, { status: 'ok' }],
    [{ result: { action: 'require_approval' } }, { status: 'pending' }],
    [{ result: false }, { error: 'forbidden' }],
    [
      { result: { allow: false, reason: 'not today' } },
      { error: 'forbidden', message: expect.stringContaining('not today') },
    ],
    [{}, { error: 'forbidden' }],
  ])('that answers %j is obeyed, and is told no text', async (answer, result) => {
    const { asked, write } = await withDecisionPoint(saying(answer));
    expect(await write()).toMatchObject(result);
    const token = { id: 'agent', name: 'agent', access: 'write', folders: [] };
    const input = {
      user: 'owner',
      token,
      tool: 'write_note',
      operation: 'write_note',
      is_change: true,
      door: 'cli',
      path: 'A.md',
    };
    expect(asked).toEqual([{ url: '/v1/data/tephra/decision', input }]);
  });

  it.each([
    ['is silent', () => undefined],
    ['fails', (response) => response.writeHead(500).end()],
    ['hangs up', (response) => response.destroy()],
    ['talks nonsense', saying({ result: 'maybe' })],
  ])('that %s means refusal, or a recorded pass where the operator chose to fail open', async (_, reply) => {
    const closed = await withDecisionPoint(reply, {}, { TEPHRA_DECISION_TIMEOUT_MS: '200' });
    expect([
      (await closed.write()).error,
      closed.local.files()['A.md'],
      (await closed.calls())[0].outcome,
    ]).toEqual(['busy', 'a', 'refused']);
    const open = await withDecisionPoint(
      reply,
      {},
      { TEPHRA_DECISION_TIMEOUT_MS: '200', TEPHRA_DECISION_FAIL_OPEN: 'true' },
    );
    expect([(await open.write()).status, (await open.calls())[0].policy.notes]).toEqual([
      'ok',
      [expect.stringContaining('failed open')],
    ]);
  });

  it('lifts no local block or limit', async () => {
    const { read, write } = await withDecisionPoint(saying({ result: true }), {
      tools: { write_note: { action: 'block' }, read_note: { per_minute: 1 } },
    });
    expect([await write(), await read(), await read()].map(({ error }) => error)).toEqual([
      'forbidden',
      undefined,
      'rate_limited',
    ]);
  });
});
