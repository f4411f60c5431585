import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { scratch, Tephra } from '../harness.mjs';
import { percentile, timed, times } from '../stats.mjs';

const PLAIN_INDEX = fileURLToPath(new URL('../plain-index.mjs', import.meta.url));

/** Times a first index on a running server, from the first request, and reads a note now and then meanwhile. */
export async function firstIndex(server, paths) {
  const token = await server.token();
  await server.start();
  const reads = [];
  let isDone = false;
  const indexing = timed(() => server.indexed(token)).finally(() => (isDone = true));
  while (!isDone) {
    const path = encodeURIComponent(paths[reads.length % paths.length]);
    reads.push(await timed(async () => (await server.fetch(token, `/api/notes/${path}`)).text()));
    await sleep(200);
  }
  return { token, reads, milliseconds: await indexing };
}

export async function indexing({ vault, workload, report }) {
  const [plain, first, restarts, reads] = [[], [], [], []];
  for (const round of times(3)) {
    plain.push(
      Number(execFileSync(process.execPath, [PLAIN_INDEX, vault, join(scratch, `plain-${round}.db`)])),
    );
    const server = new Tephra(vault);
    const { token, ...measured } = await firstIndex(server, workload.paths);
    first.push(measured.milliseconds);
    reads.push(...measured.reads);
    await server.stop();

    const restart = async () => {
      const { results, indexing } = await (
        await (await server.start()).fetch(token, `/api/search?q=${workload.rare[0]}`)
      ).json();
      if (indexing || results.length === 0)
        throw new Error('The first answer after a restart was incomplete.');
    };
    restarts.push(await timed(restart));
    await server.stop();
  }
  report.within('First index', first, ['the plain loop', plain], 1.5);
  const slowRead = percentile(reads, 0.95);
  report.row('A read meanwhile', `p95 ${Math.round(slowRead)} ms`, '', '', 'usable', slowRead < 500);
  report.within('Restart, from launch to a full search answer', restarts, ['the first index', first], 0.25);
}
