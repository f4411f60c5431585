import { json } from '@/lib/http/responses';
import { route } from '@/lib/http/route';
import { getIndexHealth } from '@/lib/vault/health/index-health';
import { storageNotices } from '@/lib/vault/health/storage-notices';

export const GET = route(
  getIndexHealth.requires,
  async (call) => {
    const health = await call.perform(getIndexHealth, call.query);
    const notices = [...storageNotices(call.services, call.caller), ...(health.notices ?? [])];
    return json(notices.length > 0 ? { ...health, notices } : health);
  },
  getIndexHealth.name,
);
