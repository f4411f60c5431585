import { operationRoute } from '@/lib/http/route';
import { listAttachments } from '@/lib/vault/attachments';

export const GET = operationRoute(listAttachments);
