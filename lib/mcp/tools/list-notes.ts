import { listNotes } from '../../vault/notes/list-notes';
import { presentList } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(listNotes),
  title: 'List notes',
  description:
    'List notes, a page at a time, optionally by folder or tag. To find notes about something, use search_notes.',
  annotations: READS,
  present: (list) =>
    presentList(
      list.notes.map(
        ({ path, title, version, last_modified }) => `${path} | ${title} | v${version} | ${last_modified}`,
      ),
      'No notes.',
      list,
    ),
});
