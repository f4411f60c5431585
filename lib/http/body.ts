import { describeLimit, type Limits } from '../config';
import { TephraError } from '../errors';
import { isRecord } from '../vault/core/arguments';
import { assertModestJson, reserveRoom } from './json-bounds';

export interface BodyLimit {
  bytes: number;
  /** The limit to name in the error. */
  named: keyof Limits;
  limits: Limits;
}

export function bodyLimit(limits: Limits, named: keyof Limits): BodyLimit {
  return { bytes: limits[named], named, limits };
}

/** JSON can take six bytes for one character, so this is generous. The note's own size is checked later. */
export function jsonLimit(limits: Limits): BodyLimit {
  return { bytes: 6 * (limits.noteBytes + limits.frontmatterBytes), named: 'noteBytes', limits };
}

/** The body as it arrives, refused as soon as it is known to be too long. */
export async function* bodyChunks(
  request: Request,
  { bytes, named, limits }: BodyLimit,
): AsyncGenerator<Uint8Array> {
  const tooLarge = (): TephraError =>
    new TephraError(
      'too_large',
      `The request is too large: the limit in bytes is ${describeLimit(limits, named)}. Send less.`,
    );
  if (Number(request.headers.get('content-length')) > bytes) throw tooLarge();
  const reader = request.body?.getReader();
  for (let received = 0; reader;) {
    const { done, value } = await reader.read().catch(() => {
      throw new TephraError('invalid_input', 'The request was cut short. Send it again.');
    });
    if (done) return;
    if ((received += value.length) > bytes) throw tooLarge();
    yield value;
  }
}

export async function readBytes(request: Request, limit: BodyLimit): Promise<Buffer> {
  const chunks = [];
  for await (const chunk of bodyChunks(request, limit)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** `undefined` for an empty body. */
export async function readJson(request: Request, limit: BodyLimit): Promise<unknown> {
  const bytes = await readBytes(request, limit);
  assertModestJson(bytes);
  await reserveRoom(request, bytes.length);
  try {
    return bytes.length === 0 ? undefined : JSON.parse(utf8.decode(bytes));
  } catch {
    throw new TephraError('invalid_input', 'The body is not valid JSON in UTF-8. Correct it and try again.');
  }
}

export async function readJsonObject(request: Request, limits: Limits): Promise<Record<string, unknown>> {
  const body = (await readJson(request, jsonLimit(limits))) ?? {};
  if (!isRecord(body)) throw new TephraError('invalid_input', 'The body must be a JSON object.');
  return body;
}
