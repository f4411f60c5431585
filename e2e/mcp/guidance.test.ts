import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { ownServer, sharedServer } from '../support/shared-server';
import { connect, textOf } from './clients';

const server = sharedServer();
const NOTE = 'A line of prose.\n'.repeat(3200);
const picture = (bytes: number) =>
  Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), randomBytes(bytes)]);
const sizesOf = (result) =>
  [textOf(result), JSON.stringify(result.structuredContent)].map((form) => Buffer.byteLength(form));

it('keeps each page under what Gemini CLI and Codex cut', async () => {
  const many = Array.from({ length: 400 }, (_, n) => [`Folder/${'long name '.repeat(5)}${n}.md`, '']);
  const files = { 'A.md': NOTE, 'B.md': NOTE, 'data.bin': randomBytes(40_000), ...Object.fromEntries(many) };
  const agent = await connect(await server.user(files));
  for (const [tool, input] of [
    ['read_note', { path: 'A' }],
    ['read_notes', { paths: ['A', 'B'] }],
    ['fetch', { id: 'A' }],
    ['read_attachment', { path: 'data.bin' }],
    ['list_notes', { limit: 1000 }],
  ]) {
    const largest = Math.max(...sizesOf(await agent.callTool(tool, input)));
    expect(largest, tool).toBeLessThanOrEqual(36_000);
    expect(largest, tool).toBeGreaterThan(33_000);
  }
});

it('lets what cannot come in pages use the whole limit', async () => {
  const properties = `---\nlong: ${'x'.repeat(25_000)}\n---\nBody`;
  const files = { 'Prompts/Long.md': NOTE, 'cup.png': picture(40_000), 'Wide.md': properties };
  const agent = await connect(await server.user(files));
  expect((await agent.client.getPrompt({ name: 'long' })).messages[0].content.text).toBe(NOTE.trim());
  expect((await agent.callTool('read_attachment', { path: 'cup.png' })).content[1].type).toBe('image');
  expect((await agent.client.readResource({ uri: 'tephra://files/cup.png' })).contents[0].blob).toBe(
    files['cup.png'].toString('base64'),
  );
  expect((await agent.call('read_note', { path: 'Wide' })).metadata.long).toHaveLength(25_000);
});

it("gives pages of the operator's size where that is set", async () => {
  const own = await ownServer({ env: { TEPHRA_MAX_RESULT_BYTES: '60000' } });
  const agent = await connect(await own.user({ 'A.md': NOTE }));
  expect(await agent.call('read_note', { path: 'A' })).toMatchObject({ body: NOTE });
});

it('puts what a model must know in the structured content as well as the text', async () => {
  const user = await server.user({ 'A.md': NOTE, 'cup.png': picture(100_000) });
  const agent = await connect(user, 'sdk 1', 'HTTP', { access: 'propose' });
  for (const [tool, input, wanted] of [
    ['write_note', { path: 'B', body: 'b' }, /Do not repeat it.*get_proposal/],
    ['edit_note', { path: 'A', operation: 'prepend', text: 'b' }, /Do not repeat it/],
    ['write_attachment', { path: 'b.png', base64: 'AAAA' }, /Do not repeat it/],
    ['move_note', { path: 'B', new_path: 'C' }, /Do not repeat it/],
    ['delete_note', { path: 'C' }, /Do not repeat it/],
    ['read_note', { path: 'A' }, /do not rewrite.*offset \d+ and version 1/],
    ['read_notes', { paths: ['A'] }, /do not rewrite/],
    ['read_attachment', { path: 'cup.png' }, /offset \d+.*view_attachment/],
    ['search_notes', { query: 'What does "prose of line" mean here?' }, /these match its words/],
  ]) {
    const result = await agent.callTool(tool, input);
    expect(result.structuredContent.guidance, tool).toMatch(wanted);
    expect(textOf(result), tool).toContain(result.structuredContent.guidance);
  }
  expect(await agent.call('get_tags')).toEqual({ tags: [] });
});

it('shows a picture as an image, with no structured content for a client to prefer', async () => {
  const photo = picture(300_000);
  const agent = await connect(
    await server.user({ 'photo.jpg': photo, 'huge.png': picture(3_750_000), 'A.md': 'a' }),
  );
  const { content, structuredContent } = await agent.callTool('view_attachment', { path: 'photo.jpg' });
  expect({ content, structuredContent }).toEqual({
    content: [
      { type: 'text', text: 'photo.jpg' },
      { type: 'image', mimeType: 'image/png', data: photo.toString('base64') },
    ],
  });
  expect(await agent.call('view_attachment', { path: 'huge.png' })).toMatchObject({ error: 'too_large' });
  expect(await agent.call('view_attachment', { path: 'A.md' })).toMatchObject({ error: 'invalid_input' });
});
