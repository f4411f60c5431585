import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { onTestFinished } from 'vitest';
import type { TestServer } from './server';

/** `tephra mcp` on a server's data, until the test ends. */
export async function stdioAgent({ bin, data, env }: TestServer, user: string) {
  const client = new Client({ name: 'test-agent', version: '1' });
  const args = [bin, 'mcp', '--data', data, '--user', user];
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args, env, cwd: data, stderr: 'ignore' }),
  );
  onTestFinished(() => client.close());
  return async (name: string, input: Record<string, unknown>) => {
    const result = await client.callTool({ name, arguments: input });
    if (result.isError) throw new Error(JSON.stringify(result.content));
    return result.structuredContent as Record<string, unknown>;
  };
}
