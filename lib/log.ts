import { AsyncLocalStorage } from 'node:async_hooks';
import { pino } from 'pino';
import { perProcess } from './per-process';

/** Set by the server around each request, so that every line it causes carries its id. */
export const requestIds = perProcess('request-ids', () => new AsyncLocalStorage<string>());

const CREDENTIAL = /\beyJ[\w-]*\.[\w.-]*|(?<=\bBearer |\b(?:token|code|secret|password)=)[^\s&"']+/gi;

export function withoutCredentials(text: string): string {
  return text.replace(CREDENTIAL, '[hidden]');
}

/**
 * Keeps only what is safe to log. An error's other members may hold a whole request, and a parser's message
 * quotes its input.
 */
export function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const quotesInput = /^(Syntax|YAML|Zod|\$Zod)/.test(error.name);
  const frames = (error.stack ?? '').replace(error.message, '').match(/(?<=^ {4}at ).*/gm);
  return {
    type: error.name,
    code: 'code' in error ? String(error.code) : undefined,
    message: quotesInput ? undefined : withoutCredentials(error.message),
    stack: frames ?? undefined,
    cause: error.cause instanceof Error ? withoutCredentials(error.cause.name) : undefined,
  };
}

/** JSON lines on standard error: standard output belongs to a command's result or to MCP. */
export const log = perProcess('log', () =>
  pino(
    {
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: describeError },
      mixin: () => ({ request_id: requestIds.getStore() }),
    },
    // A log on a full disk, or one that nobody reads any more, must not end the process.
    process.stderr.on('error', () => undefined),
  ),
);
