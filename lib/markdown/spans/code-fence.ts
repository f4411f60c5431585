import { lineEndAt, matchAt } from '../text';
import type { Containers } from './containers';
import type { Span } from './span';

const FENCE = /`{3,}(?=[^`]*$)|~{3,}/y;
const ANY_FENCE = /^[ \t>]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]+)?(?:```|~~~)/;
/** Bounds the search for the end of code that has left its container. */
const MAX_LOOSE_LINES = 500;

export function fenceAt(line: string, at: number): string | undefined {
  return matchAt(FENCE, line, at)?.[0];
}

function closes(fence: string, rest: string): boolean {
  const marks = rest.trim();
  return marks.startsWith(fence) && fenceAt(marks, 0) === marks;
}

/**
 * Reads past the code that opens at `from`, and gives the start of the first line after it.
 *
 * Code pasted into a callout or a list often lacks the `>` or the indent. CommonMark ends it there, and
 * its closing fence then opens code that hides the rest. Such code is read whole, as a span.
 */
export function readCode(
  text: string,
  from: number,
  fence: string,
  containers: Containers,
): { next: number; span?: Span } {
  const firstEnd = lineEndAt(text, from);
  const lines: string[] = [];
  let left: { at: number; lines: number } | undefined;
  let hasGap = false;
  for (let start = firstEnd + 1, end; start <= text.length; start = end + 1) {
    end = lineEndAt(text, start);
    const line = text.slice(start, end);
    const { at, column, base, depth } = containers.follow(line);
    const isInside = depth === containers.depth;
    const isClosing = closes(fence, line.slice(at)) && column - base < 4;
    if (isInside && !left && isClosing) return { next: end + 1 };
    if (!isInside) left ??= { at: start, lines: lines.length };

    if (left && isClosing) {
      // A fence outside the container may open code of its own, unless it ends an unbroken run of lines.
      const hasBegun = left.lines > 0 || text.slice(from + fence.length, firstEnd).trim() !== '';
      if (!isInside && (hasGap || !hasBegun)) break;
      const { prefix } = containers;
      const to = start + at;
      if (to - firstEnd <= prefix.length) break;
      return { next: end + 1, span: { kind: 'loose-code', from: firstEnd, to, lines, prefix } };
    }
    if (at === line.length) {
      if (!isInside) break;
      hasGap = true;
    } else if (!left) hasGap = false;
    if (left && (ANY_FENCE.test(line) || lines.length - left.lines >= MAX_LOOSE_LINES)) break;
    if (left && hasGap && /^#{1,6} /.test(line)) break;
    if (containers.depth > 0) lines.push(' '.repeat(Math.max(0, column - base)) + line.slice(at));
  }
  return { next: left?.at ?? text.length + 1 };
}
