import { Readable } from 'node:stream';
import { type Call, route } from '@/lib/http/route';
import { disposition, toBody } from '@/lib/http/serve-file';
import type { RunList } from '@/lib/shapes/activity';
import { exportCalls } from '@/lib/vault/activity/export-runs';
import { listRuns } from '@/lib/vault/activity/runs';

async function* linesOf(call: Call, first: RunList): AsyncGenerator<Buffer> {
  for (let page = first; ; page = await call.perform(listRuns, { ...call.query, cursor: page.next_cursor })) {
    for (const { id } of page.runs) {
      let cursor: string | undefined;
      do {
        const { lines, next_cursor } = await call.perform(exportCalls, { id, cursor });
        yield Buffer.from(lines);
        cursor = next_cursor;
      } while (cursor);
    }
    if (!page.next_cursor) return;
  }
}

export const GET = route('owner', async (call) => {
  // Fetch the first page before streaming, so that a bad filter still gets an error status.
  const first = await call.perform(listRuns, call.query);
  return new Response(toBody(Readable.from(linesOf(call, first))), {
    headers: {
      'Content-Type': 'application/jsonl',
      'Content-Disposition': disposition('attachment', 'activity.jsonl'),
      'Cache-Control': 'no-store',
    },
  });
});
