import { moveNote } from '../../vault/move/move-note';
import { presentChange } from '../present';
import { changes, defineTool, from } from '../tool';

export default defineTool({
  ...from(moveNote),
  title: 'Move or rename',
  description:
    'Move or rename a note, attachment or folder. Every link to it is rewritten for you. It never overwrites.',
  annotations: changes({ destructive: false, idempotent: false }),
  activity: 'Moving',
  present: (result) =>
    [
      `${presentChange('Moved to', result)} Notes with links rewritten: ${result.updated_count}.`,
      ...result.updated_notes,
    ].join('\n'),
});
