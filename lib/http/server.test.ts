import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { HttpServer } from './server';

it('drops a connection that was never used when it closes, and lets a request finish', async () => {
  const server = new HttpServer();
  const port = await server.listen('127.0.0.1', 0);
  const unused = connect(port, '127.0.0.1');
  await once(unused, 'connect');
  let closing;
  // The answer waits for the unused connection to end, so it would be cut off if that were left open.
  server.serve(async (_, response) => {
    closing = server.close();
    await once(unused, 'close');
    await sleep(50);
    response.end('whole');
  });
  expect(await (await fetch(`http://127.0.0.1:${port}`)).text()).toBe('whole');
  await closing;
});

describe.each([
  ['unread', async () => undefined],
  ['partly read', (request) => request[Symbol.asyncIterator]().next()],
])('a request refused with its body %s', (_, look) => {
  const BODY = 'x'.repeat(1_000_000);

  /** Sends the start of a body, and waits for the refusal. */
  async function refused() {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const server = new HttpServer();
    const socket = connect(await server.listen('127.0.0.1', 0), '127.0.0.1');
    onTestFinished(async () => {
      vi.useRealTimers();
      socket.destroy();
      await server.close();
    });
    server.serve(async (request, response) => {
      if (request.method === 'PUT') await look(request);
      response.writeHead(request.method === 'PUT' ? 401 : 200, { 'Content-Length': 0 }).end();
    });
    const send = (text: string) =>
      new Promise((resolve) => {
        socket.once('data', (answer) => resolve(String(answer).split(' ')[1]));
        socket.once('close', () => resolve('closed')).write(text);
      });
    expect(await send(`PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: ${BODY.length + 1}\r\n\r\nx`)).toBe(
      '401',
    );
    return { socket: socket.on('error', () => undefined), send };
  }

  it('leaves its connection to later requests once the body has come', async () => {
    const { send } = await refused();
    const next = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
    expect(await send(BODY + next)).toBe('200');
    vi.runOnlyPendingTimers();
    expect(await send(next)).toBe('200');
  });

  it('loses its connection if the body never ends', async () => {
    const { socket } = await refused();
    vi.runOnlyPendingTimers();
    await expect.poll(() => socket.closed).toBe(true);
  });
});
