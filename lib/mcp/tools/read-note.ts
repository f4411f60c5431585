import { readNote } from '../../vault/notes/read-note';
import { presentNote } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(readNote),
  title: 'Read a note',
  description:
    'Read a note, or one section of it: its body, frontmatter (metadata), tags and version. A long note comes in pages; follow next_offset.',
  annotations: READS,
  present: presentNote,
});
