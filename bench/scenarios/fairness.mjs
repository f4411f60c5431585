import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Tephra } from '../harness.mjs';
import { timed, times } from '../stats.mjs';

const FAIR_MS = 250;
const FOLDER_NOTES = 3000;
const PURGES = 3;

const lines = (bytes, lineFor) =>
  times(Math.ceil(bytes / lineFor(10_000).length))
    .map(lineFor)
    .join('');
const tasks = (bytes, word) => lines(bytes, (n) => `- [ ] ${word} ${n} #todo\n`);
const links = times(10_000)
  .map((n) => `[[Topic ${n}]]`)
  .join('\n');

/** Fails the run if the heavy work did not really happen. */
function check(isRight, what) {
  if (!isRight) throw new Error(`The heavy tenant's ${what} went wrong.`);
}

/** The tenant that does the heavy work. Its client uses REST, so that the reader's has no large answers to check. */
async function heavyTenant(server) {
  const folder = server.folderOf('heavy');
  function save(path, text) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  save('Tasks.md', 'Nothing yet.');
  save('Prompts/Greet.md', 'Say hello.');
  for (const n of times(FOLDER_NOTES))
    save(`Attic/Note ${n}.md`, `# Note ${n}\n\n[[Note ${n + 1}]] ${tasks(2000, n)}`);

  const link = await server.cli('login', '--user', 'heavy', '--port', new URL(server.url).port);
  const signedIn = await fetch(link, { redirect: 'manual' });
  const Cookie = signedIn.headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .join('; ');
  async function call(method, path, input) {
    const headers = { Cookie, Origin: server.url, 'Content-Type': 'application/json' };
    const response = await fetch(server.url + path, {
      method,
      headers,
      body: input && JSON.stringify(input),
    });
    if (!response.ok) throw new Error(`${path} failed: ${await response.text()}`);
    return response.json();
  }
  while ((await call('GET', '/api/index/health')).indexing);
  return { save, call };
}

function heavyWork(server, { save, call }) {
  const [taskList, longTexts] = [tasks(4e6, 'Changed'), times(8).map((n) => tasks(2e6, `Write${n}`))];
  const usePrompt = () =>
    Promise.all([
      call('POST', '/api/prompts', { name: 'greet' }),
      call('PATCH', '/api/prompts/Prompts/Greet', { label: 'production', version: 1 }),
    ]);
  return {
    async 'reads a 4 MB task list that just changed on disk'() {
      save('Tasks.md', taskList);
      check((await call('GET', '/api/notes/Tasks')).body === taskList, 'read');
    },
    async 'writes and moves a note with 10,000 links'() {
      await call('PUT', '/api/notes/Topic 1', { body: 'A topic.' });
      await call('PUT', '/api/notes/Hub', { body: links });
      await call('POST', '/api/move', { path: 'Hub', new_path: 'Maps/Hub' });
      const moved = await call('POST', '/api/move', { path: 'Topic 1', new_path: 'Subject 1' });
      check(moved.updated_count === 1, 'move');
    },
    'makes eight 2 MB writes at once': () =>
      Promise.all(longTexts.map((body, n) => call('PUT', `/api/notes/Long ${n}`, { body }))),
    async 'uses and labels a prompt during a VACUUM'() {
      let isDone = false;
      const purge = async () => {
        for (const n of times(PURGES)) await call('DELETE', `/api/history/Long ${n}`);
      };
      const purging = purge().finally(() => (isDone = true));
      while (!isDone) await usePrompt();
      await purging;
      // A purge of this vault ends soon, so its lock is also held for as long as a large one's would be.
      const db = new Sqlite(join(server.data, 'state/vaults/heavy/vault.db')).exec('BEGIN IMMEDIATE');
      setTimeout(() => db.close(), 2000);
      await usePrompt();
    },
    async [`deletes a folder of ${FOLDER_NOTES.toLocaleString('en')} notes`]() {
      check((await call('DELETE', '/api/folders/Attic', {})).deleted.length === FOLDER_NOTES, 'deletion');
    },
  };
}

/** One tenant reads without a pause while another does each kind of heavy work. */
export async function duringHeavyWork({ vault, calls, report }) {
  const server = new Tephra(vault);
  const agent = await server.ready();
  const cases = heavyWork(server, await heavyTenant(server));
  await calls.warmUp(agent);
  // This needs a worker, as a search with a regular expression or an undo does.
  const needsWorker = () =>
    agent.call('write_note', { path: 'Bench/List', body: tasks(60_000, performance.now()) });
  await needsWorker();

  for (const [name, work] of Object.entries(cases)) {
    let isDone = false;
    async function meanwhile(call) {
      const samples = [];
      while (!isDone) samples.push(await timed(() => call(agent, samples.length)));
      return samples;
    }
    const [, reads, workerCalls] = await Promise.all([
      work().finally(() => (isDone = true)),
      meanwhile(calls.read),
      name.includes('eight') && meanwhile(needsWorker),
    ]);
    report.slowest(`A read while another tenant ${name}`, reads, FAIR_MS);
    if (workerCalls)
      report.slowest('A write that needs a worker, during those eight', workerCalls, 4 * FAIR_MS);
  }
  await server.stop();
}
