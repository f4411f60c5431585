import type { CallToolResult } from '@modelcontextprotocol/server';
import type { Config } from '../config';
import { fitText, jsonBytes } from '../vault/core/paging';
import { resultLimit, resultTooLarge } from './size';
import type { Tool } from './tool';

/** Room for telling an agent that its change is held. */
export const HELD_GUIDANCE_BYTES = 250;

/** The members that call for the same guidance in any tool's result. */
interface Common {
  status?: string;
  proposal_id?: string;
  indexing?: boolean;
}

function guidanceFor(tool: Tool, output: unknown): string {
  const { status, proposal_id, indexing } = output as Common;
  const isHeld = tool.requires === 'write' && status === 'pending';
  return [
    isHeld &&
      `This change awaits its owner's review, and reads will not show it until then. Do not repeat it. For the outcome, call get_proposal with id "${proposal_id}".`,
    indexing && 'The vault is still being indexed, so this may be incomplete.',
    tool.guide?.(output),
  ]
    .filter(Boolean)
    .join(' ');
}

/**
 * A result in both forms. Some clients show a model only the text, and others only the structured content,
 * so guidance goes into each. It comes first, where a client that shortens results keeps it.
 */
export function toolResult(config: Config, tool: Tool, output: unknown): CallToolResult {
  const maxBytes = resultLimit(config, tool.name);
  const [guidance, presented] = [guidanceFor(tool, output), tool.present(output)];
  const structured = tool.output && { ...(guidance && { guidance }), ...(output as object) };
  if (typeof presented !== 'string') return { content: presented, structuredContent: structured };

  const text = guidance ? `${guidance}\n${presented}` : presented;
  const isTooLong = Buffer.byteLength(text) > maxBytes;
  // Only a read can fail for size. A change has already been made, so its answer is shortened.
  if (tool.requires === 'read' && (isTooLong || jsonBytes(structured) > maxBytes))
    throw resultTooLarge(config, tool.name, tool.askForLess ?? 'Ask for less at once.');
  return {
    content: [{ type: 'text', text: isTooLong ? fitText(text, maxBytes) : text }],
    structuredContent: structured,
  };
}
