import { readNotes } from '../../vault/notes/read-notes';
import { presentNote } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(readNotes),
  title: 'Read several notes',
  description:
    'Read up to 50 notes in one call. A note with next_offset was cut short: read on with read_note.',
  annotations: READS,
  askForLess: 'Pass fewer paths.',
  present: ({ notes, errors }) =>
    [
      ...notes.map(presentNote),
      ...errors.map(({ path, message }) => `${path} was not read: ${message}`),
    ].join('\n\n=====\n'),
});
