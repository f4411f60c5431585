import { TephraError } from '../../errors';
import type { Keyed, Slice, SortKey } from '../../store/contract/common-types';
import type { Context } from './operation';

/** A larger `limit` is cut to this, and the rest follows by cursor. */
const MOST_ROWS = 1000;
/** Room for the members around the rows. */
const ENVELOPE_BYTES = 300;

export interface Page<Row> {
  rows: Row[];
  next_cursor?: string;
  indexing?: true;
}

export interface PageRequest {
  /** Names the list and its order, so that a cursor from another is refused. */
  list: string;
  limit: number;
  cursor?: string;
}

export function jsonBytes(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}

function encodeCursor(list: string, key: SortKey): string {
  return Buffer.from(JSON.stringify([list, ...key])).toString('base64url');
}

function decodeCursor(list: string, cursor: string): SortKey {
  try {
    const [name, ...key] = JSON.parse(Buffer.from(cursor, 'base64url').toString()) as unknown[];
    const isKey = key.length > 0 && key.every((part) => typeof part === 'string' || Number.isFinite(part));
    if (name === list && isKey) return key as SortKey;
  } catch {
    // Refused below, like any other cursor that is not ours.
  }
  throw new TephraError(
    'invalid_input',
    'This cursor is not from this list. Pass next_cursor as given, or none.',
  );
}

/** One page of a list, limited to the caller's folders and to `pageBytes`. */
export async function readPage<Row>(
  { caller, pageBytes }: Context,
  { list, limit, cursor }: PageRequest,
  fetch: (slice: Slice) => Promise<Keyed<Row>[]>,
): Promise<Page<Row>> {
  const most = Math.min(limit, MOST_ROWS);
  const after = cursor === undefined ? undefined : decodeCursor(list, cursor);
  const found = await fetch({ scope: caller.folders, after, limit: most + 1, probesEnd: true });

  let count = Math.min(found.length, most);
  if (pageBytes !== Infinity) {
    let bytes = ENVELOPE_BYTES;
    const overflow = found.slice(0, count).findIndex(({ row, key }) => {
      bytes += jsonBytes(row) + 1;
      return bytes + 1.4 * jsonBytes(key) > pageBytes;
    });
    if (overflow !== -1) count = Math.max(1, overflow);
  }
  const last = found.length > count ? found[count - 1] : undefined;
  const rows = found.slice(0, count).map(({ row }) => row);
  return last ? { rows, next_cursor: encodeCursor(list, last.key) } : { rows };
}

/** As `readPage`, for a list that comes from the index and is incomplete until that has caught up. */
export async function readIndexPage<Row>(
  context: Context,
  request: PageRequest,
  fetch: (slice: Slice) => Promise<Keyed<Row>[]>,
): Promise<Page<Row>> {
  const isComplete = await context.vault.indexed('briefly');
  const page = await readPage(context, request, fetch);
  return isComplete ? page : { ...page, indexing: true };
}

/** Pages a list that is already in memory, by position. */
export function sliceOf<Row>(rows: readonly Row[], { after, limit }: Slice): Promise<Keyed<Row>[]> {
  const start = Math.max(0, Number(after?.[0]) || 0);
  return Promise.resolve(
    rows.slice(start, start + limit).map((row, index) => ({ row, key: [start + index + 1] })),
  );
}

export function mapRows<From, To>(rows: Keyed<From>[], present: (row: From) => To): Keyed<To>[] {
  return rows.map(({ row, key }) => ({ row: present(row), key }));
}

/** The longest start of `text` that takes at most `maxBytes` as JSON, ending at a line's end if one is near. */
export function fitText(text: string, maxBytes: number): string {
  if (text.length * 6 + 2 <= maxBytes) return text;
  let length = Math.min(text.length, Math.max(0, maxBytes));
  for (let bytes; length > 0 && (bytes = jsonBytes(text.slice(0, length))) > maxBytes;) {
    length = Math.min(length - 1, Math.floor((length * maxBytes) / bytes));
  }
  if (length === text.length) return text;
  const lineEnd = text.lastIndexOf('\n', length - 1) + 1;
  if (lineEnd > length * 0.9) return text.slice(0, lineEnd);
  const splitsPair = /[\uD800-\uDBFF]/.test(text.charAt(length - 1));
  return text.slice(0, Math.max(0, splitsPair ? length - 1 : length));
}
