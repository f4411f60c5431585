import type { Readable } from 'node:stream';
import mime from 'mime';
import { extensionOf, nameOf } from '../markdown/paths';
import type { ByteRange } from '../store/contract/raw-file-types';
import type { OpenFile } from '../vault/files/attachments';
import { isNotModified } from './conditional';
import { json } from './responses';

const PLAIN_TEXT = new Set(['md', 'txt', 'base', 'canvas', 'json', 'csv', 'yaml', 'yml']);
/** With `sandbox`, an SVG opened by itself has no script and no origin. */
const INERT = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; media-src 'self'";
/** Browsers' PDF viewers refuse a sandbox, and run apart from the page in any case. */
const PDF_POLICY = "script-src 'none'; frame-ancestors 'self' https://huggingface.co";

export function mediaTypeOf(path: string): string {
  return mime.getType(extensionOf(path)) ?? 'application/octet-stream';
}

/** Only media are served with their real type. An uploaded page or script would otherwise run as part of the app. */
function presentationOf(path: string): Record<string, string> {
  const type = mediaTypeOf(path);
  const isMedia = /^(image|audio|video)\//.test(type) || type === 'application/pdf';
  const isText = PLAIN_TEXT.has(extensionOf(path));
  return {
    'Content-Type': isMedia ? type : isText ? 'text/plain; charset=utf-8' : 'application/octet-stream',
    'Content-Disposition': disposition(isMedia || isText ? 'inline' : 'attachment', nameOf(path)),
    'Content-Security-Policy': type === 'application/pdf' ? PDF_POLICY : INERT,
    'X-Content-Type-Options': 'nosniff',
    'Cross-Origin-Resource-Policy': 'same-origin',
  };
}

export function disposition(kind: 'inline' | 'attachment', name: string): string {
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return `${kind}; filename*=UTF-8''${encoded}`;
}

/** One range is honoured. Several, or a malformed one, get the whole file, as RFC 9110 allows. */
function requestedRange(
  request: Request,
  size: number,
  etag: string,
): ByteRange | 'unsatisfiable' | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(request.headers.get('range') ?? '') ?? [];
  if ((!first && !last) || (request.headers.get('if-range') ?? etag) !== etag) return undefined;
  if (first && last && Number(first) > Number(last)) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
  return start > end ? 'unsatisfiable' : { start, end };
}

export function toBody(stream: Readable): ReadableStream<Uint8Array> {
  const chunks: AsyncIterator<Uint8Array> = stream[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: () => void stream.destroy(),
  });
}

export async function serveFile(request: Request, { file, stream }: OpenFile): Promise<Response> {
  const etag = `"${file.version}-${file.hash.slice(0, 16)}"`;
  const caching = { ETag: etag, 'Cache-Control': 'private, no-cache, no-transform' };
  if (isNotModified(request, etag)) return new Response(null, { status: 304, headers: caching });

  const range = requestedRange(request, file.size, etag);
  if (range === 'unsatisfiable') {
    const body = { error: 'invalid_input', message: `The range lies outside the file's ${file.size} bytes.` };
    return json(body, { status: 416, headers: { 'Content-Range': `bytes */${file.size}` } });
  }
  const { start, end } = range ?? { start: 0, end: file.size - 1 };
  const headers = {
    ...caching,
    ...presentationOf(file.path),
    'Accept-Ranges': 'bytes',
    'Content-Length': String(end - start + 1),
    ...(range && { 'Content-Range': `bytes ${start}-${end}/${file.size}` }),
  };
  const hasBody = request.method !== 'HEAD' && file.size > 0;
  return new Response(hasBody ? toBody(await stream({ start, end })) : null, {
    status: range ? 206 : 200,
    headers,
  });
}
