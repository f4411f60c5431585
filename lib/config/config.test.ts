import { expect, it } from 'vitest';
import { loadConfig, publicOrigin } from '.';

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

it('reads the MCP settings, and names a bad one', () => {
  const { mcp } = loadConfig({
    TEPHRA_MCP_ORIGINS: 'HTTPS://App.example.com:443/, http://localhost:6274 chrome-extension://abc',
    TEPHRA_MCP_JSON: 'on',
    TEPHRA_MAX_RESULT_BYTES_READ_NOTE: '5000',
  });
  expect(mcp).toMatchObject({
    origins: ['https://app.example.com', 'http://localhost:6274', 'chrome-extension://abc'],
    jsonOnly: true,
    stateful: false,
    resultBytes: { read_note: 5000 },
  });
  const bad = {
    TEPHRA_MCP_ORIGINS: 'example.com',
    TEPHRA_MCP_STATEFUL: 'maybe',
    TEPHRA_MAX_RESULT_BYTES_FETCH: '10',
  };
  for (const [name, value] of Object.entries(bad)) expect(() => loadConfig({ [name]: value })).toThrow(name);
});
