import * as z from 'zod';
import { TephraError } from '../../errors';
import { writeAttachment } from '../../vault/files/attachments';
import { presentChange } from '../present';
import { changes, defineTool, from } from '../tool';

/** Node's decoder skips what it does not know, which would save a damaged file in silence. */
function decodeBase64(text: string): Buffer {
  const digits = text
    .replace(/^data:[^,]{0,200};base64,/, '')
    .replace(/\s+/g, '')
    .replace(/={1,2}$/, '');
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) {
    throw new TephraError('invalid_input', '"base64" is not valid base64. Encode the file again.');
  }
  return Buffer.from(digits, 'base64');
}

export default defineTool({
  ...from(writeAttachment),
  title: 'Write an attachment',
  description: 'Save a file, such as an image, from base64. Show it in a note as ![[name.png]].',
  annotations: changes({ destructive: true, idempotent: true }),
  input: writeAttachment.input.omit({ bytes: true }).extend({ base64: z.string() }),
  run: (call, { base64, ...rest }) => call.perform(writeAttachment, { ...rest, bytes: decodeBase64(base64) }),
  present: (result) => presentChange('Saved', result),
});
