import type { CallToolResult } from '@modelcontextprotocol/server';
import { authorize, type Caller } from '../access/caller';
import { describeLimit } from '../config';
import { TephraError } from '../errors';
import { toRefusal } from '../http/responses';
import type { TaskControls } from '../store/types';
import { parseArguments } from '../vault/core/arguments';
import { perform } from '../vault/core/perform';
import type { Services } from '../vault/core/services';
import type { Tool, ToolCall } from './tool';

export async function callTool(
  services: Services,
  caller: Caller,
  tool: Tool,
  rawInput: unknown,
  controls: TaskControls,
): Promise<CallToolResult> {
  const { config } = services;
  const maxBytes = config.limits.resultBytes;
  const call: ToolCall = {
    config,
    maxBytes,
    perform: (operation, input) => perform(services, operation, caller, input, { ...controls, maxBytes }),
  };
  try {
    authorize(caller, tool.requires);
    const output = await tool.run(call, parseArguments(tool.input, rawInput));
    const twin = tool.present(output);
    if (typeof twin === 'string' && tool.requires === 'read' && Buffer.byteLength(twin) > maxBytes) {
      const limit = describeLimit(config.limits, 'resultBytes');
      throw new TephraError(
        'too_large',
        `The result is too large: the limit in bytes is ${limit}. Ask for less at once.`,
      );
    }
    const content = typeof twin === 'string' ? [{ type: 'text' as const, text: twin }] : twin;
    return { content, structuredContent: output as Record<string, unknown> };
  } catch (error) {
    controls.signal?.throwIfAborted();
    // No structured content: clients would check it against the tool's output schema.
    return { isError: true, content: [{ type: 'text', text: JSON.stringify(toRefusal(error)) }] };
  }
}
