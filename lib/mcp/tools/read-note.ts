import { readNote } from '../../vault/notes/read-note';
import { presentNote } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(readNote),
  title: 'Read a note',
  description:
    'Read a note, or one section of it: its body, frontmatter (metadata), tags and version. A long note comes in pages; follow next_offset.',
  annotations: READS,
  guide: ({ next_offset, version }) =>
    next_offset === undefined
      ? undefined
      : `This is one page, so do not rewrite the note from it. For the next, call read_note with offset ${next_offset} and version ${version}.`,
  present: presentNote,
});
