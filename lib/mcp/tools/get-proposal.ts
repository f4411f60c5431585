import { getProposal } from '../../vault/review/proposals';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(getProposal),
  title: 'Check a pending change',
  description:
    'Whether the owner has accepted or rejected a change that returned "pending", and their comment. id is its proposal_id.',
  annotations: READS,
  present: ({ status, path, version, edited, comment }) =>
    [
      `${status}: ${path}${version ? ` (version ${version})` : ''}`,
      edited && 'The owner edited it first.',
      comment && `Comment: ${comment}`,
    ]
      .filter(Boolean)
      .join('\n'),
});
