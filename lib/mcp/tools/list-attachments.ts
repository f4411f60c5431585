import { listAttachments } from '../../vault/files/attachments';
import { presentList } from '../present';
import { defineTool, from, READS } from '../tool';

export default defineTool({
  ...from(listAttachments),
  title: 'List attachments',
  description: 'List the files that are not notes, such as images and PDFs.',
  annotations: READS,
  present: (list) =>
    presentList(
      list.attachments.map(({ path, size }) => `${path} | ${size} bytes`),
      'No attachments.',
      list,
    ),
});
