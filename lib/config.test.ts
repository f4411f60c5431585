import { expect, it } from 'vitest';
import { loadConfig, publicOrigin } from './config';

it('needs no settings', () => {
  expect(loadConfig({})).toMatchObject({
    host: '127.0.0.1',
    port: 3000,
    rateLimit: 1200,
    limits: { noteBytes: 5_242_880 },
  });
});

it.each([
  ['PORT', '70000'],
  ['TEPHRA_RATE_LIMIT', '-1'],
  ['TEPHRA_MAX_NOTE_BYTES', '5MB'],
  ['TEPHRA_URL', 'notes.example.com'],
  ['TEPHRA_URL', 'https://example.com/notes'],
  ['TEPHRA_SECRET', 'short'],
])('names %s when it is %j', (name, value) => {
  expect(() => loadConfig({ [name]: value })).toThrow(`The setting ${name} must`);
});

it.each([
  [{}, 'http://127.0.0.1:3000'],
  [{ TEPHRA_HOST: '0.0.0.0', PORT: '7860' }, 'http://127.0.0.1:7860'],
  [{ TEPHRA_HOST: '::1' }, 'http://[::1]:3000'],
  [{ TEPHRA_URL: 'https://Notes.example.com/' }, 'https://notes.example.com'],
])('gives a public address for %j', (settings, address) => {
  expect(publicOrigin(loadConfig(settings))).toBe(address);
});
