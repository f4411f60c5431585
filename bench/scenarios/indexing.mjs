import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { scratch, Tephra } from '../harness.mjs';
import { USABLE_MS } from '../report.mjs';
import { timed, times } from '../stats.mjs';

const PLAIN_INDEX = fileURLToPath(new URL('../plain-index.mjs', import.meta.url));

/** Repeats a call now and then until `work` is done, and gives its times. */
async function meanwhile(work, call) {
  const samples = [];
  let isDone = false;
  void Promise.allSettled([work]).then(() => (isDone = true));
  while (!isDone) {
    samples.push(await timed(() => call(samples.length)));
    await sleep(200);
  }
  return samples;
}

/** Times a first index on a running server, from the first request, and reads a note now and then meanwhile. */
export async function firstIndex(server, paths) {
  const token = await server.token();
  await server.start();
  const indexing = timed(() => server.indexed(token));
  await meanwhile(indexing, async (turn) => {
    const path = encodeURIComponent(paths[turn % paths.length]);
    await (await server.fetch(token, `/api/notes/${path}`)).text();
  });
  return { token, milliseconds: await indexing };
}

/** An agent that arrives with the first request, and works while the index is built. */
async function usableMeanwhile({ vault, workload, calls, report }) {
  const server = new Tephra(vault);
  const token = await server.token();
  const agent = await (await server.start()).overHttp(token);
  const indexing = server.indexed(token);
  const [reads, writes, searches] = await Promise.all([
    meanwhile(indexing, (turn) => calls.read(agent, turn)),
    meanwhile(indexing, (turn) => calls.create(agent, turn)),
    meanwhile(indexing, (turn) =>
      agent.call('search_notes', { query: workload.warmUps[turn % workload.warmUps.length] }),
    ),
  ]);
  await indexing;
  report.slowest('A read meanwhile', reads, USABLE_MS);
  report.slowest('A write meanwhile', writes, USABLE_MS);
  report.slowest('A search meanwhile', searches, USABLE_MS);
  await server.stop();
}

export async function indexing(bench) {
  const { vault, workload, report } = bench;
  const [plain, first, restarts] = [[], [], []];
  for (const round of times(3)) {
    plain.push(
      Number(execFileSync(process.execPath, [PLAIN_INDEX, vault, join(scratch, `plain-${round}.db`)])),
    );
    const server = new Tephra(vault);
    const { token, milliseconds } = await firstIndex(server, workload.paths);
    first.push(milliseconds);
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
  await usableMeanwhile(bench);
  report.within('Restart, from launch to a full search answer', restarts, ['the first index', first], 0.25);
}
