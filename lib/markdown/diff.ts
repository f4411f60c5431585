import { structuredPatch, type StructuredPatchHunk } from 'diff';

const CONTEXT = 3;
/** Bounds the search for the shortest diff, whose time is quadratic in the diff's length. */
const EFFORT = { maxEditLength: 1000, timeout: 250 };

/** A unified diff, or `''` if nothing changed. Very different texts get one plain hunk, not the shortest. */
export function unifiedDiff(path: string, before: string, after: string): string {
  if (before === after) return '';
  const patch = structuredPatch(path, path, before, after, '', '', { context: CONTEXT, ...EFFORT });
  const hunks = (patch?.hunks ?? [singleHunk(before, after)]).map(
    ({ oldStart, oldLines, newStart, newLines, lines }) => {
      return `@@ -${span(oldStart, oldLines)} +${span(newStart, newLines)} @@\n${lines.join('\n')}\n`;
    },
  );
  return `--- a/${path}\n+++ b/${path}\n${hunks.join('')}`;
}

/** An empty span is numbered after the line above it. */
function span(start: number, length: number): string {
  return `${length === 0 ? start - 1 : start},${length}`;
}

function singleHunk(before: string, after: string): StructuredPatchHunk {
  const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const shorter = Math.min(old.length, fresh.length);
  let head = 0;
  while (head < shorter && old[head] === fresh[head]) head++;
  let tail = 0;
  while (tail < shorter - head && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;

  const marked = (sign: string, lines: string[]): string[] =>
    lines.map(
      (line) => sign + (line.endsWith('\n') ? line.slice(0, -1) : `${line}\n\\ No newline at end of file`),
    );
  const start = Math.max(0, head - CONTEXT);
  const hidden = Math.max(0, tail - CONTEXT);
  return {
    oldStart: start + 1,
    oldLines: old.length - hidden - start,
    newStart: start + 1,
    newLines: fresh.length - hidden - start,
    lines: [
      marked(' ', old.slice(start, head)),
      marked('-', old.slice(head, old.length - tail)),
      marked('+', fresh.slice(head, fresh.length - tail)),
      marked(' ', old.slice(old.length - tail, old.length - hidden)),
    ].flat(),
  };
}
