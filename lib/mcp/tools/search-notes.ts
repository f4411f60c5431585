import { searchNotes } from '../../vault/find/search-notes';
import { presentList } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(searchNotes),
  title: 'Search notes',
  description:
    'Full-text search, best first, with snippets. Plain words or a whole question work. Operators make it strict: "phrase", OR, -word, (groups), tag:x, path:x, file:x, content:x, line:(a b), section:(a b), task-todo:x, task-done:x, [property:value], [number:>3], /regex/.',
  annotations: READS,
  guide: ({ relaxed, results }) =>
    relaxed && results.length > 0 ? 'No note meets the query exactly, so these match its words.' : undefined,
  present: (found) =>
    presentList(
      found.results.map(({ path, title, snippet }) => `${path} | ${title}\n  ${snippet}`),
      'Nothing matches. Try other or fewer words.',
      found,
    ),
});
