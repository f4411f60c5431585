import { deleteNote } from '../../vault/notes/delete-note';
import { presentChange } from '../present';
import { changes, defineTool, from } from '../tool';

export default defineTool({
  ...from(deleteNote),
  title: 'Delete a note',
  description: 'Delete a note or attachment. Links to it become unresolved. restore_note can bring it back.',
  annotations: changes({ destructive: true, idempotent: true }),
  present: (result) => presentChange('Deleted', result),
});
