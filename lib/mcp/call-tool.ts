import type { CallToolResult } from '@modelcontextprotocol/server';
import { authorize, type Caller } from '../access/caller';
import { TephraError } from '../errors';
import type { TaskControls } from '../store/contract/common-types';
import { parseArguments } from '../vault/core/arguments';
import { fitText, jsonBytes } from '../vault/core/paging';
import { perform, refuse } from '../vault/core/perform';
import type { Services } from '../vault/core/services';
import type { TraceParent } from '../vault/core/tracing';
import { refusalText } from './refusal';
import { resultLimit, resultTooLarge } from './size';
import type { Tool, ToolCall } from './tool';

export async function callTool(
  services: Services,
  caller: Caller,
  tool: Tool,
  rawInput: unknown,
  controls: TaskControls,
  trace: TraceParent,
): Promise<CallToolResult> {
  const { config } = services;
  const maxBytes = resultLimit(config, tool.name);
  const via = { door: 'mcp', tool: tool.name, ...trace } as const;
  let hasReachedOperation = false;
  const call: ToolCall = {
    config,
    maxBytes,
    perform: (operation, input, room = maxBytes) => {
      hasReachedOperation = true;
      return perform(services, operation, caller, input, { ...controls, via, maxBytes: room });
    },
  };
  const run = async (): Promise<unknown> => {
    authorize(caller, tool.requires);
    return tool.run(call, parseArguments(tool.input, rawInput));
  };
  try {
    const output = await run().catch((error: unknown) => {
      if (hasReachedOperation) throw error;
      return refuse(services, caller, { name: tool.name, input: rawInput, via }, error);
    });
    const twin = tool.present(output);
    const text = typeof twin === 'string' ? twin : '';
    const isTooLong = Buffer.byteLength(text) > maxBytes;
    // Only a read can fail for size. A change has already been made, so its answer is shortened.
    if (tool.requires === 'read' && (isTooLong || jsonBytes(output) > maxBytes))
      throw resultTooLarge(config, tool.name, tool.askForLess ?? 'Ask for less at once.');
    const content =
      typeof twin === 'string'
        ? [{ type: 'text' as const, text: isTooLong ? fitText(text, maxBytes) : text }]
        : twin;
    return { content, structuredContent: output as Record<string, unknown> };
  } catch (error) {
    // A cancelled call may throw anything, and none of it needs logging.
    const cause = controls.signal?.aborted ? new TephraError('busy', 'The call was cancelled.') : error;
    // No structured content: clients would check it against the tool's output schema.
    return { isError: true, content: [{ type: 'text', text: refusalText(cause, maxBytes) }] };
  }
}
