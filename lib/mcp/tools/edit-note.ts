import { editNote } from '../../vault/notes/edit-note';
import { presentChange } from '../present';
import { changes, defineTool, from } from '../tool';

export default defineTool({
  ...from(editNote),
  title: 'Edit a note',
  description:
    'Change part of an existing note and get the diff. replace_text takes find and text; append and prepend take text; replace_section (the heading stays) and append_to_section take section and text; set_properties takes properties.',
  annotations: changes({ destructive: true, idempotent: false }),
  present: (result) => `${presentChange('Edited', result)}\n${result.diff || 'Nothing changed.'}`,
});
