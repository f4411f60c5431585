import { TephraError } from '../errors';
import { perProcess } from '../per-process';

/** Keeps parsed JSON, which can take twenty times the room of its text, from filling the heap. */

const MOST_VALUES = 100_000;
const MOST_DEPTH = 200;
/** Smaller bodies are not counted. */
const LARGE_BYTES = 1024 * 1024;
const BUDGET_BYTES = 48 * LARGE_BYTES;

const [QUOTE, BACKSLASH, COMMA, ...BRACKETS] = Buffer.from('"\\,[{]}');

function endOfString(json: Buffer, start: number): number {
  for (let end = start; (end = json.indexOf(QUOTE as number, end + 1)) !== -1;) {
    let first = end;
    while (json[first - 1] === BACKSLASH) first--;
    if ((end - first) % 2 === 0) return end;
  }
  return json.length;
}

export function assertModestJson(json: Buffer): void {
  if (json.length <= MOST_DEPTH) return;
  const [openList, openMap, closeList, closeMap] = BRACKETS;
  for (let [at, depth, values] = [0, 0, 0]; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) at = endOfString(json, at);
    else if (byte === closeList || byte === closeMap) depth--;
    else if (byte === COMMA || byte === openList || byte === openMap) {
      if (++values <= MOST_VALUES && (byte === COMMA || ++depth <= MOST_DEPTH)) continue;
      const message = `The JSON has over ${MOST_VALUES.toLocaleString('en')} values, or nests over ${MOST_DEPTH} deep. Send less.`;
      throw new TephraError('too_large', message);
    }
  }
}

const heap = perProcess('large-bodies', () => ({
  held: new Map<Request, number>(),
  waiting: [] as (() => void)[],
}));

/** Waits until other large bodies leave room for this one. `releaseRoom` must follow. */
export async function reserveRoom(request: Request, bytes: number): Promise<void> {
  if (bytes < LARGE_BYTES) return;
  const total = (): number => [...heap.held.values()].reduce((sum, other) => sum + other, bytes);
  while (heap.held.size > 0 && total() > BUDGET_BYTES)
    await new Promise<void>((resolve) => heap.waiting.push(resolve));
  heap.held.set(request, bytes);
}

export function releaseRoom(request: Request): void {
  if (heap.held.delete(request)) for (const wake of heap.waiting.splice(0)) wake();
}
