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
  guide: ({ notes }) =>
    notes.some(({ next_offset }) => next_offset !== undefined)
      ? 'A note with next_offset is cut short, so do not rewrite it from this. To read on, call read_note with that offset and its version.'
      : undefined,
  present: ({ notes, errors }) =>
    [
      ...notes.map(presentNote),
      ...errors.map(({ path, message }) => `${path} was not read: ${message}`),
    ].join('\n\n=====\n'),
});
