import {
  type CallToolRequest,
  type CallToolResult,
  ProtocolError,
  ProtocolErrorCode,
  Server,
  type ServerCapabilities,
  type ServerContext,
} from '@modelcontextprotocol/server';
import { meets } from '../access/caller';
import { log } from '../log';
import { traceParentOf } from '../vault/core/tracing';
import { VERSION } from '../version';
import { callTool } from './call-tool';
import { complete } from './complete';
import type { Peer } from './peer';
import { reportProgress } from './progress';
import { getMcpPrompt, listMcpPrompts } from './prompts';
import { refuseRequest } from './refusal';
import { listResources, TEMPLATES } from './resources/list';
import { readResource } from './resources/read';
import { listingOf } from './tool-listing';
import { toolNamed, TOOLS } from './tools';

const IDENTITY = { name: 'tephra', title: 'Tephra', version: VERSION };
const CAPABILITIES: ServerCapabilities = {
  tools: {},
  resources: {},
  prompts: {},
  completions: {},
  logging: {},
};
const NOTIFYING: ServerCapabilities = {
  ...CAPABILITIES,
  resources: { subscribe: true, listChanged: true },
  prompts: { listChanged: true },
};

export interface ServerOptions {
  /** Whether the transport can send change notifications. */
  notifies: boolean;
  /** Needed only for a client's first request. */
  instructions?: string;
  /** Aborts running calls, for transports where the client's cancellation arrives at another server instance. */
  cancelled?: AbortSignal;
}

async function serveCall(
  { services, caller }: Peer,
  { params }: CallToolRequest,
  context: ServerContext,
  signal = context.mcpReq.signal,
): Promise<CallToolResult> {
  const tool = toolNamed(params.name);
  if (!tool)
    throw new ProtocolError(ProtocolErrorCode.InvalidParams, 'There is no such tool. See tools/list.');
  const report =
    tool.activity && meets(caller, tool.requires) ? reportProgress(context, tool.activity) : undefined;
  const controls = { signal, onProgress: report?.onProgress };
  const trace = traceParentOf(context.http?.req?.headers, context.mcpReq._meta);
  const result = await callTool(services, caller, tool, params.arguments, controls, trace);
  await report?.finish(!result.isError);
  return result;
}

export function logClientError(error: Error): void {
  log.debug({ err: error }, 'An MCP message was not handled');
}

/** The MCP server behind every transport. One is created for each request, so keep this cheap. */
export function createServer(peer: Peer, { notifies, instructions, cancelled }: ServerOptions): Server {
  const server = new Server(IDENTITY, { capabilities: notifies ? NOTIFYING : CAPABILITIES, instructions });
  server.onerror = logClientError;
  server.setRequestHandler('tools/list', () => ({
    tools: TOOLS.filter((tool) => meets(peer.caller, tool.requires)).map(listingOf),
  }));
  server.setRequestHandler('tools/call', (request, context) => serveCall(peer, request, context, cancelled));
  server.setRequestHandler('resources/list', ({ params }) =>
    listResources(peer, params?.cursor).catch(refuseRequest),
  );
  server.setRequestHandler('resources/templates/list', () => ({ resourceTemplates: TEMPLATES }));
  server.setRequestHandler('resources/read', ({ params: { uri } }) =>
    readResource(peer, uri).catch((error: unknown) => refuseRequest(error, { uri })),
  );
  server.setRequestHandler('prompts/list', ({ params }) =>
    listMcpPrompts(peer, params?.cursor).catch(refuseRequest),
  );
  server.setRequestHandler('prompts/get', ({ params }) => getMcpPrompt(peer, params).catch(refuseRequest));
  server.setRequestHandler('completion/complete', ({ params }) =>
    complete(peer, params).catch(refuseRequest),
  );
  return server;
}
