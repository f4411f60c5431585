import { pino } from 'pino';

/** JSON lines on standard error: standard output belongs to a command's result or to MCP. */
export const log = pino({ base: undefined, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
