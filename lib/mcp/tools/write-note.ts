import { text } from '../../vault/core/fields';
import { writeNote } from '../../vault/notes/write-note';
import { presentChange } from '../present';
import { changes, defineTool, from } from '../tool';

export default defineTool({
  ...from(writeNote),
  title: 'Write a note',
  description:
    'Create a note, with any folders it needs, or replace its whole body. Existing frontmatter is kept. To change part of a note, use edit_note.',
  annotations: changes({ destructive: true, idempotent: true }),
  input: writeNote.input
    .omit({ content: true })
    .extend({ body: text.describe('The Markdown after the frontmatter') }),
  present: (result) => presentChange('Saved', result),
});
