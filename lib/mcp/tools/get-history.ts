import { getHistory } from '../../vault/history/get-history';
import { presentList } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(getHistory),
  title: 'Get history',
  description:
    "List a note's versions, newest first, with who made each and why. It works for a deleted note too.",
  annotations: READS,
  present: (list) =>
    presentList(
      list.revisions.map(({ version, at, actor, action, reason }) =>
        [`v${version}`, at, actor, action, ...(reason ? [reason] : [])].join(' | '),
      ),
      'No versions.',
      list,
    ),
});
