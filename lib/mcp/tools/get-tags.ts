import { getTags } from '../../vault/find/get-tags';
import { presentList } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(getTags),
  title: 'Get tags',
  description: 'List the tags in use, with how many notes carry each. Check here before you invent a tag.',
  annotations: READS,
  present: (list) =>
    presentList(
      list.tags.map(({ tag, count }) => `${tag} (${count})`),
      'No tags.',
      list,
    ),
});
