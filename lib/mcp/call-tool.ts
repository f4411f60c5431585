import type { CallToolResult } from '@modelcontextprotocol/server';
import { authorize, type Caller } from '../access/caller';
import { TephraError } from '../errors';
import type { TaskControls } from '../store/contract/common-types';
import { parseArguments } from '../vault/core/arguments';
import { perform, refuse } from '../vault/core/perform';
import type { Services } from '../vault/core/services';
import type { TraceParent } from '../vault/core/tracing';
import { refusalText } from './refusal';
import { pageSize, resultLimit } from './size';
import type { Tool, ToolCall } from './tool';
import { HELD_GUIDANCE_BYTES, toolResult } from './tool-result';

export async function callTool(
  services: Services,
  caller: Caller,
  tool: Tool,
  rawInput: unknown,
  controls: TaskControls,
  trace: TraceParent,
): Promise<CallToolResult> {
  const { config } = services;
  const [maxBytes, pageBytes] = [resultLimit(config, tool.name), pageSize(config, tool.name)];
  const spare = tool.requires === 'write' ? HELD_GUIDANCE_BYTES : 0;
  const via = { door: 'mcp', tool: tool.name, ...trace } as const;
  let hasReachedOperation = false;
  const call: ToolCall = {
    config,
    maxBytes,
    pageBytes,
    perform: (operation, input, room = pageBytes) => {
      hasReachedOperation = true;
      return perform(services, operation, caller, input, {
        ...controls,
        via,
        maxBytes: maxBytes - spare,
        pageBytes: room - spare,
      });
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
    return toolResult(config, tool, output);
  } catch (error) {
    // A cancelled call may throw anything, and none of it needs logging.
    const cause = controls.signal?.aborted ? new TephraError('busy', 'The call was cancelled.') : error;
    // No structured content: clients would check it against the tool's output schema.
    return { isError: true, content: [{ type: 'text', text: refusalText(cause, maxBytes) }] };
  }
}
