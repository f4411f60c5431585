import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, it, onTestFinished } from 'vitest';
import { clientConfigs } from '../../components/settings/client-configs';
import type { ServerOptions } from '../support/server';
import { ownServer } from '../support/shared-server';
import { scratchDir } from '../support/unprivileged';
import { Api, signInWith } from '../support/user';

const SET_UPS: Record<string, () => ServerOptions> = {
  'a data folder': () => ({}),
  'a vault in place': () => ({ args: ['--vault', scratchDir()] }),
  'a mirror': () => ({
    env: { TEPHRA_STORAGE: 'mirror', TEPHRA_LIVE_DATA: join(scratchDir(), 'live'), TEPHRA_MIRROR_DELAY: '0' },
  }),
};

it.each(Object.keys(SET_UPS))(
  "opens the server's notes with the stdio snippet as shown: %s",
  async (name) => {
    const person = await signInWith((await ownServer(SET_UPS[name]())).link);
    await person.ok('PUT', '/api/notes/Tea', { body: 'Steep it' });
    const snippet = clientConfigs(await person.ok('GET', '/api/me')).find(({ client }) => client === 'stdio');

    const agent = new Client({ name: 'test', version: '1' });
    onTestFinished(() => agent.close());
    const launch = JSON.parse(snippet.text).mcpServers.tephra;
    await agent.connect(new StdioClientTransport({ ...launch, cwd: scratchDir(), stderr: 'ignore' }));
    const read = await agent.callTool({ name: 'read_note', arguments: { path: 'Tea' } });
    expect(read.structuredContent).toMatchObject({ body: 'Steep it' });
  },
);

it("shows the server's paths to no other user, and to no token", async () => {
  const server = await ownServer();
  const operator = await signInWith(server.link);
  expect((await operator.ok('GET', '/api/me')).stdio.args).toContain(server.data);

  const { token } = await operator.ok('POST', '/api/tokens', { name: 'Scout' });
  const agent = new Api(server.url, { Authorization: `Bearer ${token}` });
  for (const other of [agent, await (await server.user({})).person()])
    expect(await other.ok('GET', '/api/me')).not.toHaveProperty('stdio');
});
