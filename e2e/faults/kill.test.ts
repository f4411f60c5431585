import { once } from 'node:events';
import { watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadConfig } from '@/lib/config';
import { examineVault } from '@/lib/store/upkeep/examine';
import { locateVault } from '@/lib/store/vault/location';
import { readFiles } from '../support/files';
import { ownServer } from '../support/shared-server';
import { Api } from '../support/user';
import { makeZip } from '../support/zip';

const [ROUNDS, SEED] = [Number(process.env.ROUNDS ?? 20), Number(process.env.SEED ?? 1)];

const group = (folder, count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${folder}/${index}.md`, text]));
const textsIn = (files, folder) =>
  Object.keys(files).flatMap((path) => (path.startsWith(`${folder}/`) ? files[path] : []));
const longText = (number) => `write ${number}\n`.repeat(4000);

async function importFiles(api, files) {
  // The file at the root keeps the one folder from being taken for packaging.
  const body = makeZip({ ...files, 'Root.md': '' });
  const { status } = await api.request('POST', '/api/import?overwrite=true', { body });
  if (status !== 200) throw new Error(`The import gave ${status}`);
}

/** Each lane goes from state to state. `state` reads from the files which one it is in, and fails on a mixture. */
function lanes(person) {
  const only = (texts, count) => {
    expect(texts).toEqual(Array(count).fill(texts[0]));
    return Number(/\d+/.exec(texts[0])?.[0]);
  };
  const mover = (name, count) => ({
    folder: name,
    step: (next) =>
      person.ok('POST', '/api/move', { path: `${name}${next - 1}.md`, new_path: `${name}${next}.md` }),
    state(files) {
      const number = only(textsIn(files, name), count);
      expect(Object.keys(files).filter((path) => new RegExp(`^${name}\\d`).test(path))).toEqual([
        `${name}${number}.md`,
      ]);
      return number;
    },
  });
  return {
    write: {
      step: (next) => person.ok('PUT', '/api/notes/Long.md', { content: longText(next) }),
      state(files) {
        const number = only([files['Long.md']], 1);
        expect(files['Long.md']).toBe(longText(number));
        return number;
      },
    },
    move: mover('Few', 8),
    'move on a worker': mover('Many', 40),
    import: {
      folder: 'Imported',
      step: (next) => importFiles(person, group('Imported', 30, `import ${next}`)),
      state: (files) => only(textsIn(files, 'Imported'), 30),
    },
    // In odd states an agent has rewritten the folder, and in even ones its run has been undone.
    undo: {
      folder: 'Undone',
      async step(next) {
        if (next % 2 === 0) {
          const { runs } = await person.ok('GET', `/api/runs?actor=agent${next - 1}`);
          return person.ok('POST', `/api/runs/${runs.find((run) => run.change_count > 0).id}/undo`);
        }
        const { token } = await person.ok('POST', '/api/tokens', { name: `agent${next}` });
        await importFiles(
          new Api(person.url, { Authorization: `Bearer ${token}` }),
          group('Undone', 20, 'state 1'),
        );
      },
      state(files, acknowledged) {
        const parity = only(textsIn(files, 'Undone'), 20);
        return acknowledged % 2 === parity ? acknowledged : acknowledged + 1;
      },
    },
  };
}

it(`loses and tears nothing in ${ROUNDS} rounds of kill -9`, { timeout: ROUNDS * 20_000 }, async () => {
  const server = await ownServer();
  const user = await server.user({
    ...{ 'Long.md': longText(0), 'Few0.md': 'few', 'Many0.md': 'many', 'Root.md': '' },
    ...group('Few', 8, '[[Few0]]'),
    ...group('Many', 40, '[[Many0]]'),
    ...group('Imported', 30, 'import 0'),
    ...group('Undone', 20, 'state 0'),
  });
  const person = await user.person();
  const all = Object.entries(lanes(person)).map(([name, lane]) => ({
    name,
    ...lane,
    acknowledged: 0,
    tried: 0,
  }));
  const location = locateVault(loadConfig({ TEPHRA_DATA: server.data }), user.name);
  const moments = fc.sample(fc.noBias(fc.integer({ min: 0, max: 100 })), { seed: SEED, numRuns: ROUNDS });

  for (const [round, percent] of moments.entries()) {
    // The lanes take turns at setting the moment: part of the way through their second step.
    const leader = all[round % all.length];
    // Chance seldom hits the millisecond between a change's renames, so every other round waits for the first.
    const moment = async (stepMs) => {
      if (round % 2 === 0) return sleep((Math.min(stepMs, 200) * percent) / 100);
      const watcher = watch(join(user.folder, leader.folder ?? ''));
      await once(watcher, 'change');
      watcher.close();
    };
    let killed;
    let isDying = false;
    const run = async (lane) => {
      for (;;) {
        const started = performance.now();
        await lane.step((lane.tried = lane.acknowledged + 1));
        lane.acknowledged = lane.tried;
        if (lane !== leader) continue;
        killed ??= moment(performance.now() - started).then(() => {
          isDying = true;
          return server.stop('SIGKILL');
        });
      }
    };
    await Promise.all(all.map((lane) => run(lane).catch((error) => isDying || Promise.reject(error))));
    await killed;

    await server.start();
    await expect.poll(async () => (await person.ok('GET', '/api/index/health')).indexing).toBe(false);
    const files = readFiles(user.folder);
    expect(Object.keys(files), `round ${round}`).toHaveLength(102);
    for (const lane of all) {
      const state = lane.state(files, lane.acknowledged);
      expect([lane.acknowledged, lane.tried], `${lane.name} in round ${round}`).toContain(state);
      lane.acknowledged = state;
    }
    expect(await examineVault(location, {}), `round ${round}`).toEqual([]);
    expect((await person.ok('GET', '/api/links')).links).toEqual([]);
    const imported = await person.ok('GET', `/api/search?limit=50&q="${files['Imported/0.md']}"`);
    expect(imported.results).toHaveLength(30);
  }
  expect(server.output).not.toContain('"level":"error"');
});
