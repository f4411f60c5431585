import type { Tool as ListedTool } from '@modelcontextprotocol/server';
import { toFlatSchema } from './json-schema';
import type { Tool } from './tool';

const listings = new Map<Tool, ListedTool>();

/** Cached, because a server is created for every request. */
export function listingOf(tool: Tool): ListedTool {
  const { name, title, description, annotations } = tool;
  const listing =
    listings.get(tool) ??
    ({
      name,
      title,
      description,
      annotations,
      inputSchema: toFlatSchema(tool.input, 'input'),
      ...(tool.output && { outputSchema: toFlatSchema(tool.output, 'output') }),
    } as ListedTool);
  listings.set(tool, listing);
  return listing;
}
