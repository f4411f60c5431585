import { setTimeout as sleep } from 'node:timers/promises';
import { Tephra } from '../harness.mjs';
import { median, percentile, seededRandom, timed, times } from '../stats.mjs';

const CLIENTS = 50;
const SECONDS = 60;
/** Clients append to the same few notes, so that a lost write would show. */
const SHARED_NOTES = times(10).map((index) => `Bench/Shared ${index}.md`);

export async function underLoad({ vault, calls, report }) {
  const server = new Tephra(vault);
  const owner = await server.ready();
  const token = await server.token();
  const agents = await Promise.all(times(CLIENTS).map(() => server.overHttp(token)));
  for (const path of SHARED_NOTES) await owner.call('write_note', { path, body: '' });
  await calls.warmUp(owner);

  const [durations, errors, acknowledged, memory] = [[], [], [], []];
  const end = performance.now() + SECONDS * 1000;
  async function work(agent, client) {
    const random = seededRandom(1000 * (client + 1));
    async function append(turn) {
      const text = `- client ${client} turn ${turn};`;
      await agent.call('edit_note', {
        path: SHARED_NOTES[(client + turn) % SHARED_NOTES.length],
        operation: 'append',
        text,
      });
      acknowledged.push(text);
    }
    for (let turn = 0; performance.now() < end; turn++) {
      const dice = random();
      const call = () =>
        dice < 0.2 ? append(turn) : calls[dice < 0.6 ? 'read' : 'search'](agent, client * 7 + turn);
      durations.push(await timed(() => call().catch((error) => errors.push(error))));
    }
  }
  async function watchMemory() {
    for (; performance.now() < end; await sleep(1000)) memory.push(server.memory().now);
  }
  await Promise.all([watchMemory(), ...agents.map(work)]);

  const texts = await Promise.all(
    SHARED_NOTES.map(async (path) => (await server.fetch(token, `/api/files/${path}`)).text()),
  );
  const lines = new Set(texts.join('\n').split('\n'));
  const lost = acknowledged.filter((text) => !lines.has(text)).length;
  if (errors.length > 0) console.error(errors[0]);
  report.row(
    `${CLIENTS} clients for ${SECONDS} s`,
    `${Math.round(durations.length / SECONDS)} calls a second (p95 ${Math.round(percentile(durations, 0.95))} ms)`,
    '',
    `${errors.length} errors, ${lost} of ${acknowledged.length} writes lost`,
    'none',
    errors.length + lost === 0,
  );
  const [, second, , last] = times(4).map((quarter) =>
    Math.round(median(memory.slice((quarter * memory.length) / 4, ((quarter + 1) * memory.length) / 4))),
  );
  report.row(
    'Memory over that run',
    `${last} MB in the last quarter`,
    `${second} MB in the second`,
    `${Math.round((100 * last) / second - 100)}% more`,
    'flat',
    last < second * 1.05,
  );
  report.memory('Memory under that load', server.memory(), 350);
  await server.stop();
}
