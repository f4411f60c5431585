import type { CallToolResult, ToolAnnotations } from '@modelcontextprotocol/server';
import type * as z from 'zod';
import type { Requirement } from '../access/caller';
import type { Config } from '../config';
import type { Operation } from '../vault/core/operation';

export interface ToolCall {
  config: Config;
  /** The most bytes that the result may take. */
  maxBytes: number;
  perform<Input extends z.ZodObject, Output>(
    operation: Operation<Input, Output>,
    input: unknown,
    /** A lower limit, for a tool that adds to the operation's output. */
    maxBytes?: number,
  ): Promise<Output>;
}

export interface Tool<Input extends z.ZodObject = z.ZodObject, Output = unknown> {
  name: string;
  title: string;
  /** Written for a model: when to use the tool, and what to do with its result. */
  description: string;
  annotations: ToolAnnotations;
  requires: Requirement;
  /** The label of its progress reports. Set it for a tool that can take long, which also makes it cancellable. */
  activity?: string;
  /** What to do when a result cannot page and is too large. */
  askForLess?: string;
  input: Input;
  output: z.ZodType<Output>;
  run(call: ToolCall, input: z.output<Input>): Promise<Output>;
  /** The result as compact text, for clients that show a model nothing else. */
  present(output: Output): string | CallToolResult['content'];
}

export const READS: ToolAnnotations = { readOnlyHint: true, openWorldHint: false };

export function changes(hints: { destructive: boolean; idempotent: boolean }): ToolAnnotations {
  return {
    readOnlyHint: false,
    destructiveHint: hints.destructive,
    idempotentHint: hints.idempotent,
    openWorldHint: false,
  };
}

export function defineTool<Input extends z.ZodObject, Output>(
  tool: Tool<Input, Output>,
): Tool<Input, Output> {
  return tool;
}

/** What a tool takes over from the operation that it runs. */
export function from<Input extends z.ZodObject, Output>(
  operation: Operation<Input, Output>,
): Pick<Tool<Input, Output>, 'name' | 'requires' | 'input' | 'output'> & {
  run(call: ToolCall, input: unknown): Promise<Output>;
} {
  const { name, requires, input, output } = operation;
  return { name, requires, input, output, run: (call, given) => call.perform(operation, given) };
}
