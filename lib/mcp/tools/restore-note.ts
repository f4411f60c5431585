import { change } from '../../shapes/notes';
import { restoreNote } from '../../vault/restore-note';
import { presentChange } from '../present';
import { changes, defineTool, from } from '../tool';

export default defineTool({
  ...from(restoreNote),
  title: 'Restore a version',
  description: 'Bring back an earlier version of a note or attachment, deleted or not, as a new version.',
  annotations: changes({ destructive: true, idempotent: true }),
  output: change,
  present: (result) => presentChange('Restored', result),
});
