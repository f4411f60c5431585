import { restoreNote } from '../../vault/history/restore-note';
import { presentChange } from '../present';
import { changes, defineTool, from } from '../tool';

export default defineTool({
  ...from(restoreNote),
  title: 'Restore a version',
  description:
    'Bring back the content of an earlier version of a note or attachment, deleted or not, as a new version. It moves nothing.',
  annotations: changes({ destructive: true, idempotent: true }),
  present: (result) => presentChange('Restored the content of', result),
});
