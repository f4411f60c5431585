import type { CallToolResult, ToolAnnotations } from '@modelcontextprotocol/server';
import type * as z from 'zod';
import type { Requirement } from '../access/caller';
import type { Config } from '../config';
import type { Operation } from '../vault/core/operation';

export interface ToolCall {
  config: Config;
  /** The most bytes that the result may take. */
  maxBytes: number;
  /** The size to aim for, if the result can be split into pages. */
  pageBytes: number;
  perform<Input extends z.ZodObject, Output>(
    operation: Operation<Input, Output>,
    input: unknown,
    /** A smaller page, for a tool that adds to the operation's output. */
    pageBytes?: number,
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
  /** Without it, the result has no structured content. Several clients drop images that come with any. */
  output?: z.ZodType<Output>;
  run(call: ToolCall, input: z.output<Input>): Promise<Output>;
  /** What a model must know to act on this result, if anything. It goes into both forms of the result. */
  guide?(output: Output): string | undefined;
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
