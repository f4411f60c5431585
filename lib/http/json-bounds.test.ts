import { expect, it } from 'vitest';
import { assertModestJson, releaseRoom, reserveRoom } from './json-bounds';

it('counts no bracket or comma inside a string, whatever is escaped before it', () => {
  const check = (json) => () => assertModestJson(Buffer.from(json));
  const marks = '[,{'.repeat(100_000);
  expect(check(JSON.stringify({ a: '\\', b: `"${marks}`, c: `\\"${marks}` }))).not.toThrow();
  expect(check(`["\\\\",${'['.repeat(300)}`)).toThrow('nests over');
});

it('lets large bodies onto the heap in turn, and small ones at once', async () => {
  const [first, second, small] = [1, 2, 3].map(() => new Request('http://127.0.0.1/'));
  await reserveRoom(first, 70e6);
  const waiting = reserveRoom(second, 5e6).then(() => 'large');
  expect(await Promise.race([waiting, reserveRoom(small, 1000).then(() => 'small')])).toBe('small');
  releaseRoom(first);
  expect(await waiting).toBe('large');
});
