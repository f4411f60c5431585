import {
  ProtocolError,
  ProtocolErrorCode,
  Server,
  type Tool as ListedTool,
} from '@modelcontextprotocol/server';
import { type Caller, meets } from '../access/caller';
import type { Services } from '../vault/core/services';
import { VERSION } from '../version';
import { callTool } from './call-tool';
import { toFlatSchema } from './json-schema';
import { TOOLS } from './tools';

const INSTRUCTIONS = `This is one person's vault of Markdown notes, which they read and edit too. \
Paths are relative to the vault's root. Search before you create a note, link notes as [[Note name]], and tag them as #tag. \
Prefer edit_note to rewriting a note, and pass the version you read as if_version. Give a reason with each change. \
If there is a note named AGENTS.md, read it first: it holds the owner's own rules.`;

/** Worked out once: a server is made for every request. */
const LISTINGS = new Map(
  TOOLS.map((tool) => {
    const { name, title, description, annotations } = tool;
    const schemas = {
      inputSchema: toFlatSchema(tool.input, 'input'),
      outputSchema: toFlatSchema(tool.output, 'output'),
    };
    return [tool, { name, title, description, annotations, ...schemas } as ListedTool];
  }),
);

export function createServer(services: Services, caller: Caller): Server {
  const server = new Server(
    { name: 'tephra', title: 'Tephra', version: VERSION },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );
  server.setRequestHandler('tools/list', () => ({
    tools: [...LISTINGS].filter(([tool]) => meets(caller, tool.requires)).map(([, listing]) => listing),
  }));
  server.setRequestHandler('tools/call', ({ params }, { mcpReq }) => {
    const tool = TOOLS.find(({ name }) => name === params.name);
    if (!tool)
      throw new ProtocolError(ProtocolErrorCode.InvalidParams, 'There is no such tool. See tools/list.');
    return callTool(services, caller, tool, params.arguments, { signal: mcpReq.signal });
  });
  return server;
}
