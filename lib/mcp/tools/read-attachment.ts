import { buffer } from 'node:stream/consumers';
import * as z from 'zod';
import { TephraError } from '../../errors';
import { mediaTypeOf } from '../../http/serve-file';
import { jsonBytes } from '../../vault/core/paging';
import { readAttachment } from '../../vault/files/attachments';
import { defineTool, from, READS } from '../tool';
import { VIEWABLE } from './view-attachment';

const PAGING_BYTES = 300;

export default defineTool({
  ...from(readAttachment),
  title: 'Read an attachment',
  description:
    "Get any file's exact bytes as base64. A large file comes in pages, each valid base64; follow next_offset.",
  annotations: READS,
  input: readAttachment.input.extend({ offset: z.number().int().min(0).default(0) }),
  output: z.object({
    path: z.string(),
    version: z.number(),
    size: z.number(),
    mime_type: z.string(),
    offset: z.number(),
    base64: z.string(),
    next_offset: z.number().optional(),
  }),
  async run(call, { path, offset }) {
    const { file, stream } = await call.perform(readAttachment, { path });
    if (offset > file.size)
      throw new TephraError('invalid_input', `The offset is past the end, at ${file.size}.`);
    const head = {
      path: file.path,
      version: file.version,
      size: file.size,
      mime_type: mediaTypeOf(file.path),
      offset,
    };
    // Whole groups of three bytes, so that the pages' base64 can simply be joined.
    const fitting = (room: number): number => 3 * Math.floor((room - jsonBytes(head) - PAGING_BYTES) / 4);
    // An image can be shown only if it comes whole, so it may use the whole limit.
    const isWholeImage = offset === 0 && VIEWABLE.test(head.mime_type) && file.size <= fitting(call.maxBytes);
    const end = isWholeImage ? file.size : Math.min(file.size, offset + fitting(call.pageBytes));
    const bytes =
      end > offset ? await buffer(await stream({ start: offset, end: end - 1 })) : Buffer.alloc(0);
    return { ...head, base64: bytes.toString('base64'), ...(end < file.size && { next_offset: end }) };
  },
  guide: ({ mime_type, next_offset }) =>
    next_offset === undefined
      ? undefined
      : `This is one page; the next is at offset ${next_offset}.${VIEWABLE.test(mime_type) ? ' To see the picture, call view_attachment.' : ''}`,
  present({ path, size, mime_type, offset, base64, next_offset }) {
    const heading = `${path} (${mime_type}, ${size} bytes)`;
    if (offset > 0 || next_offset !== undefined || !VIEWABLE.test(mime_type)) return `${heading}\n${base64}`;
    return [
      { type: 'text', text: heading },
      { type: 'image', mimeType: mime_type, data: base64 },
    ];
  },
});
