import { getLinks } from '../../vault/find/get-links';
import { presentList } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(getLinks),
  title: 'Get links',
  description:
    "List a note's outgoing links and the paths they reach. With no path, list the vault's unresolved links.",
  annotations: READS,
  present: (list) =>
    presentList(
      list.links.map(({ source, text, target }) => `${source}: [[${text}]] -> ${target ?? 'none'}`),
      'No links.',
      list,
    ),
});
