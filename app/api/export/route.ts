import { route } from '@/lib/http/route';
import { disposition, toBody } from '@/lib/http/serve-file';
import { exportVault } from '@/lib/vault/files/export-vault';

export const GET = route('read', async (call) => {
  const name = `vault-${new Date().toISOString().slice(0, 10)}.zip`;
  return new Response(toBody(await call.perform(exportVault, call.query)), {
    headers: {
      'Content-Type': 'application/zip',
      'Content-Disposition': disposition('attachment', name),
      'Cache-Control': 'no-store',
    },
  });
});
