import { getOutline } from '../../vault/notes/get-outline';
import { presentList } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(getOutline),
  title: 'Get an outline',
  description:
    "List a note's headings, each with the section value that read_note and edit_note take for it.",
  annotations: READS,
  present: (list) =>
    presentList(
      list.headings.map(
        ({ level, text, section }) =>
          `${'#'.repeat(level)} ${text}${section === text ? '' : ` | section: ${section}`}`,
      ),
      'No headings.',
      list,
    ),
});
