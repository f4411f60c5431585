import { pino } from 'pino';
import { perProcess } from './per-process';

/** JSON lines on standard error: standard output belongs to a command's result or to MCP. */
export const log = perProcess('log', () =>
  pino({ base: undefined, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr),
);
