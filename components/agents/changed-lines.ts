import { diffArrays } from 'diff';

const DIFF_TIMEOUT_MS = 100;

export interface ChangedLines {
  lines: number[];
  gaps: number[];
}

/** For each line of `after`, the line of `before` that it is, or -1. Undefined if they are too unlike to tell. */
function origins(before: string[], after: string[]): number[] | undefined {
  let next = 0;
  return diffArrays(before, after, { timeout: DIFF_TIMEOUT_MS })?.flatMap(({ added, removed, count }) => {
    const first = next;
    if (!added) next += count;
    return removed ? [] : Array.from({ length: count }, (_, index) => (added ? -1 : first + index));
  });
}

/** Where a change from `before` to `after` lies in `now`. A line that has changed again since is left out. */
export function changedLines(before: string, after: string, now: string): ChangedLines {
  const [old, fresh, current] = [before, after, now].map((text) => text.split('\n')) as [
    string[],
    string[],
    string[],
  ];
  const sources = origins(old, fresh) ?? fresh.map(() => -1);
  const followsGap = (line: number): boolean => {
    const previous = sources[line - 1];
    return previous !== -1 && (sources[line] ?? old.length) > (previous ?? -1) + 1;
  };
  const changed: ChangedLines = { lines: [], gaps: [] };
  origins(fresh, current)?.forEach((line, index) => {
    if (line < 0) return;
    if (sources[line] === -1) changed.lines.push(index);
    else if (followsGap(line)) changed.gaps.push(index);
    if (line === fresh.length - 1 && followsGap(line + 1)) changed.gaps.push(index + 1);
  });
  return changed;
}
