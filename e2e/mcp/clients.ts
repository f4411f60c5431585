import * as sdk2 from '@modelcontextprotocol/client';
import { StdioClientTransport as Stdio2 } from '@modelcontextprotocol/client/stdio';
import { Client as Client1 } from '@modelcontextprotocol/sdk/client/index.js';
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StdioClientTransport as Stdio1 } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { onTestFinished } from 'vitest';
import { TEPHRA } from '../support/server';
import type { User } from '../support/user';

export const MODERN = '2026-07-28';
export type Version = 'sdk 1' | 'client 2';
export type Route = 'HTTP' | 'HTTP+SSE' | 'stdio' | 'bridge';

export interface Grant {
  name?: string;
  access?: string;
  folders?: string[];
  days?: number;
}

export async function tokenFor(user: User, grant: Grant = {}): Promise<{ token: string; id: string }> {
  await user.indexed();
  return (await user.person()).ok('POST', '/api/tokens', grant);
}

/** Either official client behind one face, with all the notifications that it has had. */
export class Connection {
  readonly heard: { method: string; params?: Record<string, unknown> }[] = [];
  readonly faults: Error[] = [];
  readonly client: sdk2.Client;
  tokenId = '';

  constructor(readonly version: Version) {
    const identity = { name: 'test-agent', version: '1' };
    // The two have the same methods, but for those that this class wraps.
    this.client =
      version === 'sdk 1'
        ? (new Client1(identity) as unknown as sdk2.Client)
        : new sdk2.Client(identity, { versionNegotiation: { mode: { pin: MODERN } } });
    this.client.fallbackNotificationHandler = async (notification) => void this.heard.push(notification);
    this.client.onerror = (error) => this.faults.push(error);
  }

  callTool(name: string, args: Record<string, unknown> = {}, options?: sdk2.RequestOptions, _meta?: object) {
    const params = { name, arguments: args, _meta: { ..._meta } };
    if (this.version === 'client 2') return this.client.callTool(params, options);
    return (this.client as unknown as Client1).callTool(
      params,
      undefined,
      options,
    ) as Promise<sdk2.CallToolResult>;
  }

  /** The structured result, or the `{error, message}` of a refusal. */
  async call(name: string, args?: Record<string, unknown>) {
    const result = await this.callTool(name, args);
    return JSON.parse(result.isError ? textOf(result) : JSON.stringify(result.structuredContent));
  }

  /** Asks to hear of both lists and of these resources, as its revision does. */
  async watch(...uris: string[]) {
    if (this.version === 'client 2')
      return this.client.listen({
        promptsListChanged: true,
        resourcesListChanged: true,
        resourceSubscriptions: uris,
      });
    for (const uri of uris) await this.client.subscribeResource({ uri });
  }

  /** Such as `resources/updated tephra://notes/Tea`. */
  changes() {
    return this.heard
      .filter(({ method }) => /(updated|list_changed)$/.test(method))
      .map(({ method, params }) =>
        [method.replace('notifications/', ''), params?.uri ?? []].flat().join(' '),
      );
  }
}

export function textOf({ content }: sdk2.CallToolResult) {
  return content.map((part) => (part.type === 'text' ? part.text : '')).join('');
}

async function transportFor(connection: Connection, user: User, route: Route, grant: Grant) {
  const { server } = user;
  const isFirst = connection.version === 'sdk 1';
  const spawn = (args: string[], env = {}) =>
    new (isFirst ? Stdio1 : Stdio2)({
      command: process.execPath,
      args: [TEPHRA, 'mcp', '--data', server.data, ...args],
      env: { ...server.env, ...env },
      stderr: 'ignore',
    });
  if (route === 'stdio') {
    const folders = (grant.folders ?? []).flatMap((folder) => ['--folder', folder]);
    return spawn([
      '--user',
      user.name,
      '--name',
      grant.name ?? 'Agent',
      '--access',
      grant.access ?? 'write',
      ...folders,
    ]);
  }
  const { token, id } = await tokenFor(user, grant);
  connection.tokenId = id;
  if (route === 'bridge') return spawn(['--url', server.url], { TEPHRA_TOKEN: token });
  const options = { requestInit: { headers: { Authorization: `Bearer ${token}` } } };
  if (route === 'HTTP+SSE') return new SSEClientTransport(new URL('/api/mcp/sse', server.url), options);
  const Transport = isFirst ? StreamableHTTPClientTransport : sdk2.StreamableHTTPClientTransport;
  return new Transport(new URL('/api/mcp', server.url), options);
}

/** Lasts as long as the current test. */
export async function connect(
  user: User,
  version: Version = 'client 2',
  route: Route = 'HTTP',
  grant: Grant = {},
) {
  const connection = new Connection(version);
  onTestFinished(() => connection.client.close());
  const transport = (await transportFor(connection, user, route, grant)) as sdk2.Transport;
  await connection.client.connect(transport);
  // The clients drop progress that they read from a pipe together with its result, as on a busy machine.
  const deliver = transport.onmessage;
  if (route === 'stdio' || route === 'bridge')
    transport.onmessage = (...message) => void setImmediate(() => deliver?.(...message));
  // From here on the client checks each result against its tool's output schema.
  await connection.client.listTools();
  return connection;
}
