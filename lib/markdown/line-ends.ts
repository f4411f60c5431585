const LINE_END = /\r\n?|\n/g;

/** The line end that most of the text's lines have. */
export function lineEndOf(text: string): string {
  if (!text.includes('\r')) return '\n';
  const ends = text.match(LINE_END) ?? [];
  const count = (wanted: string): number => ends.filter((end) => end === wanted).length;
  return ['\r\n', '\n', '\r'].reduce((best, end) => (count(end) > count(best) ? end : best));
}

export function withLineEnds(text: string, lineEnd: string): string {
  return text.replace(LINE_END, lineEnd);
}

/**
 * Gives `next` the line ends of `current`. If those are mixed, each unchanged line keeps its own, unless `next`
 * has carriage returns of its own, which are then kept.
 */
export function keepLineEnds(current: string, next: string): string {
  if (!current.includes('\r')) return next;
  const ends = current.match(LINE_END) ?? [];
  const usual = lineEndOf(current);
  if (ends.every((end) => end === usual)) return next.replace(/\r?\n/g, usual);
  if (next.includes('\r')) return next;

  const oldLines = current.split(LINE_END);
  const newLines = next.split('\n');
  const shorter = Math.min(oldLines.length, newLines.length);
  let head = 0;
  while (head < shorter && oldLines[head] === newLines[head]) head++;
  let tail = 0;
  while (tail < shorter - head && oldLines.at(-1 - tail) === newLines.at(-1 - tail)) tail++;

  // Filled backwards, so that `pop` hands out equal lines in their order.
  const middle = new Map<string | undefined, number[]>();
  for (let index = oldLines.length - tail - 1; index >= head; index--) {
    const indexes = middle.get(oldLines[index]) ?? [];
    indexes.push(index);
    middle.set(oldLines[index], indexes);
  }
  const oldIndexOf = (line: string, index: number): number => {
    if (index < head) return index;
    if (index >= newLines.length - tail) return index + oldLines.length - newLines.length;
    return middle.get(line)?.pop() ?? (oldLines.length === newLines.length ? index : -1);
  };
  return newLines
    .map((line, index) =>
      index < newLines.length - 1 ? line + (ends[oldIndexOf(line, index)] ?? usual) : line,
    )
    .join('');
}
