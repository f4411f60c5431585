import { nextLineStart } from './text';

/** Captures what comes before the box, and the character in it. */
export const TASK_LINE = /^((?:[ \t>]|[-*+][ \t]|\d{1,9}[.)][ \t]){0,200})\[([^[\]\r\n])\](?=\s|$)/u;

/** Ticks or clears the task on a line, counted from 0. Any other line is left as it is. */
export function toggleTask(body: string, line: number): string {
  let start = 0;
  for (let passed = 0; passed < line && start < body.length; passed++) start = nextLineStart(body, start);
  const toggled = body
    .slice(start)
    .replace(TASK_LINE, (_, prefix: string, status: string) => `${prefix}[${status === ' ' ? 'x' : ' '}]`);
  return body.slice(0, start) + toggled;
}
