import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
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
