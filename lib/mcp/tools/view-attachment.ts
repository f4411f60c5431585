import { buffer } from 'node:stream/consumers';
import { TephraError } from '../../errors';
import { mediaTypeOf } from '../../http/serve-file';
import { readAttachment } from '../../vault/files/attachments';
import { defineTool, READS } from '../tool';

/** The kinds of image that models can look at. */
export const VIEWABLE = /^image\/(png|jpeg|gif|webp)$/;
/** As base64 this is 5 MB, the most that Claude takes. */
const MOST_BYTES = 3_750_000;

/** The type that a file's first bytes show. Models refuse an image whose stated type is wrong. */
function imageTypeOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 12);
  if (start.startsWith('\x89PNG')) return 'image/png';
  if (start.startsWith('\xff\xd8\xff')) return 'image/jpeg';
  if (start.startsWith('GIF8')) return 'image/gif';
  return start.startsWith('RIFF') && start.endsWith('WEBP') ? 'image/webp' : undefined;
}

export default defineTool({
  name: 'view_attachment',
  title: 'Look at a picture',
  description: 'Look at a PNG, JPEG, GIF or WebP picture.',
  annotations: READS,
  requires: readAttachment.requires,
  input: readAttachment.input,
  async run(call, input) {
    const { file, stream } = await call.perform(readAttachment, input);
    const refusal = (code: 'invalid_input' | 'too_large', why: string): TephraError =>
      new TephraError(code, `"${file.path}" ${why}. read_attachment gives its bytes.`);
    if (file.size > MOST_BYTES && VIEWABLE.test(mediaTypeOf(file.path)))
      throw refusal(
        'too_large',
        `is too large to show: the limit in bytes is ${MOST_BYTES.toLocaleString('en')}`,
      );
    const bytes = file.size > MOST_BYTES ? undefined : await buffer(await stream());
    const mimeType = bytes && imageTypeOf(bytes);
    if (!bytes || !mimeType) throw refusal('invalid_input', 'is not a PNG, JPEG, GIF or WebP picture');
    return { path: file.path, mimeType, data: bytes.toString('base64') };
  },
  present: ({ path, ...image }) => [
    { type: 'text', text: path },
    { type: 'image', ...image },
  ],
});
