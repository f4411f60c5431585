import { operationRoute } from '@/lib/http/route';
import { listAttachments } from '@/lib/vault/files/attachments';

export const GET = operationRoute(listAttachments);
