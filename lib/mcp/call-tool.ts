import type { CallToolResult } from '@modelcontextprotocol/server';
import { authorize, type Caller } from '../access/caller';
import { TephraError } from '../errors';
import type { TaskControls } from '../store/types';
import { parseArguments } from '../vault/core/arguments';
import { fitText, jsonBytes } from '../vault/core/paging';
import { perform } from '../vault/core/perform';
import type { Services } from '../vault/core/services';
import { refusalText } from './refusal';
import { resultLimit, resultTooLarge } from './size';
import type { Tool, ToolCall } from './tool';

export async function callTool(
  services: Services,
  caller: Caller,
  tool: Tool,
  rawInput: unknown,
  controls: TaskControls,
): Promise<CallToolResult> {
  const { config } = services;
  const maxBytes = resultLimit(config, tool.name);
  const call: ToolCall = {
    config,
    maxBytes,
    perform: (operation, input, room = maxBytes) =>
      perform(services, operation, caller, input, { ...controls, maxBytes: room }),
  };
  try {
    authorize(caller, tool.requires);
    const output = await tool.run(call, parseArguments(tool.input, rawInput));
    const twin = tool.present(output);
    const text = typeof twin === 'string' ? twin : '';
    const isTooLong = Buffer.byteLength(text) > maxBytes;
    // A change has been made by now, so its answer may be cut short but not turned into an error.
    if (tool.requires === 'read' && (isTooLong || jsonBytes(output) > maxBytes))
      throw resultTooLarge(config, tool.name, tool.askForLess ?? 'Ask for less at once.');
    const content =
      typeof twin === 'string'
        ? [{ type: 'text' as const, text: isTooLong ? fitText(text, maxBytes) : text }]
        : twin;
    return { content, structuredContent: output as Record<string, unknown> };
  } catch (error) {
    // Whatever a cancelled call threw, it is no fault to log.
    const cause = controls.signal?.aborted ? new TephraError('busy', 'The call was cancelled.') : error;
    // No structured content: clients would check it against the tool's output schema.
    return { isError: true, content: [{ type: 'text', text: refusalText(cause, maxBytes) }] };
  }
}
