import { getBacklinks } from '../../vault/find/get-backlinks';
import { presentList } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(getBacklinks),
  title: 'Get backlinks',
  description: 'List the notes that link to a note or attachment, each with the sentence around its link.',
  annotations: READS,
  present: (list) =>
    presentList(
      list.backlinks.map(({ path, context }) => `${path}\n  ${context}`),
      'No note links here.',
      list,
    ),
});
