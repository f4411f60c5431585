import { bodyChunks, bodyLimit } from '@/lib/http/body';
import { json, toRefusal } from '@/lib/http/responses';
import { route } from '@/lib/http/route';
import { streamResponse } from '@/lib/http/stream';
import { receiveUpload } from '@/lib/vault/import/upload';

const NDJSON = 'application/x-ndjson';

export const POST = route('write', async (call) => {
  const { request, query, services, caller, via } = call;
  const chunks = bodyChunks(request, bodyLimit(services.config.limits, 'importBytes'));
  const importUpload = await receiveUpload(services, caller, query, chunks, via);
  call.hasReachedOperation = true;
  if (!request.headers.get('accept')?.includes(NDJSON)) return json(await importUpload());

  return streamResponse(NDJSON, async ({ send, end }) => {
    const sendLine = (line: unknown): void => send(`${JSON.stringify(line)}\n`);
    await importUpload((progress) => sendLine({ progress })).then(
      (report) => sendLine({ report }),
      (error: unknown) => sendLine(toRefusal(error).toJSON()),
    );
    end();
  });
});
