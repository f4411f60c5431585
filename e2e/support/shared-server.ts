import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { TestServer } from './server';

/** One server for all the tests of a file. */
export function sharedServer(options?: TestServer['options']) {
  const server = new TestServer(options);
  beforeAll(() => server.start());
  afterAll(() => server.dispose());
  return server;
}

/** A server that lasts as long as the current test. */
export async function ownServer(options?: TestServer['options']) {
  const server = new TestServer(options);
  onTestFinished(() => server.dispose());
  await server.start();
  return server;
}
