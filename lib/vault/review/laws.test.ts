import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Files } from '@/e2e/support/files';
import { acts, pickFrom, Scribe, wordsIn } from '@/e2e/support/generated-history';
import { LocalVault } from '@/e2e/support/local';
import { latestRun, snapshot, undoLatest } from '@/e2e/support/oversight';
import { acceptLatest, type Call, restore, runAll } from '@/e2e/support/run-calls';
import { isTephraError } from '../../errors';
import { parseNote } from '../../markdown/parse-note';
import { isNotePath, nameOf } from '../../markdown/paths';
import { createLinkResolver } from '../../markdown/resolve-link';
import { retargetLinks } from '../../markdown/rewrite-links';
import { getHistory } from '../history/get-history';
import { listTrash, restoreFromTrash } from '../history/trash';
import { undoChange } from '../undo/undo';
import { acceptProposal } from './decide';
import { listProposals } from './proposals';

const RUNS = { seed: Number(process.env.SEED ?? 20), numRuns: Number(process.env.RUNS ?? 20) };

async function withVault(
  files: Files,
  work: (local: LocalVault) => Promise<void>,
  settings?: Record<string, string>,
) {
  const local = await LocalVault.with(files, settings);
  await work(local).finally(() => local.dispose());
}

/** Random calls are often refused, rightly. Any other failure counts. */
async function outcomeOf(local: LocalVault, call: Call, as = local.owner) {
  try {
    await runAll(local, [call], as);
    return 'done';
  } catch (error) {
    const refusals = ['already_exists', 'not_found', 'invalid_path', 'invalid_input', 'version_conflict'];
    if (isTephraError(error) && refusals.includes(error.code)) return error.code;
    throw error;
  }
}

const held = (tool: string) => ({ policy: { tools: { [tool]: { action: 'require_approval' } } } });

/** Where a change went ahead of a held move, that move may spell a link differently. */
function withoutTargets(local: LocalVault) {
  const blanked = Object.entries(local.files()).map(([path, text]) => [
    path,
    retargetLinks(path, text, () => 'x'),
  ]);
  return { ...snapshot(local), files: Object.fromEntries(blanked) };
}

it('gives the same vault whether a run is made directly, or held in whole or part and then accepted', () =>
  fc.assert(
    fc.asyncProperty(
      acts(4, 8),
      acts(8, 16),
      fc.constantFrom({ access: 'propose' }, { access: 'propose' }, held('move_note'), held('write_note')),
      (seeds, run, token) => {
        // The exception: a link follows the run's own move. So no new link uses a bare name that has meant two files.
        const everSeen = new Set<string>();
        const scribe = new Scribe((path) =>
          [...everSeen].every((other) => other === path || nameOf(other) !== nameOf(path)),
        );
        const files = scribe.vault(seeds);
        return withVault(files, (direct) =>
          withVault(files, async (local) => {
            for (const act of run) {
              for (const path of Object.keys(direct.files())) everSeen.add(path);
              const call = scribe.call(act, direct.files());
              const expected = await outcomeOf(direct, call, direct.agent());
              expect(await outcomeOf(local, call, local.agent(token))).toBe(expected);
            }
            expect((await acceptLatest(local)).conflicts).toEqual([]);
            const compared = 'policy' in token ? withoutTargets : snapshot;
            expect(compared(local)).toEqual(compared(direct));
            expect((await undoLatest(local)).conflicts).toEqual([]);
            expect(local.files()).toEqual(files);
          }),
        );
      },
    ),
    RUNS,
  ));

it('leaves no text nowhere when a run is accepted after somebody else wrote', () =>
  fc.assert(
    fc.asyncProperty(acts(4, 8), acts(6, 14), acts(1, 4), (seeds, run, meanwhile) => {
      const scribe = new Scribe();
      const files = scribe.vault(seeds);
      const allWords = (local: LocalVault) => new Set(Object.values(local.files()).flatMap(wordsIn));
      return withVault(files, (direct) =>
        withVault(files, async (local) => {
          const original = allWords(local);
          for (const act of run) {
            const call = scribe.call(act, direct.files());
            // The agent also moves text: what it deletes, it first copies into another note.
            const [source, home] = [
              direct.files()[call[1].path as string],
              Object.keys(direct.files()).sort().filter(isNotePath)[0],
            ];
            const copy = act.kind === 'delete' && source && home !== call[1].path;
            const merge: Call[] = copy ? [scribe.merge(home, direct.files()[home], source)] : [];
            for (const each of [...merge, call])
              if ((await outcomeOf(local, each, local.agent({ access: 'propose' }))) === 'done')
                await outcomeOf(direct, each, direct.agent());
          }
          for (const act of meanwhile) await outcomeOf(local, scribe.call(act, local.files()));

          // What the owner wrote stays, and so does whatever the run would have left.
          const intended = allWords(direct);
          const kept = [...allWords(local)].filter((word) => !original.has(word) || intended.has(word));
          const { conflicts } = await acceptLatest(local);
          const after = allWords(local);
          expect(kept.filter((word) => !after.has(word))).toEqual([]);

          // What the agent wrote has landed, or still waits.
          const { proposals } = await local.run(listProposals);
          expect(proposals.map(({ id }) => id)).toEqual(conflicts.map(({ id }) => id));
          const waiting = new Set(proposals.flatMap(({ diff }) => wordsIn(diff)));
          const written = [...intended].filter((word) => !original.has(word));
          expect(written.filter((word) => !after.has(word) && !waiting.has(word))).toEqual([]);
        }),
      );
    }),
    RUNS,
  ));

/** By its label, the id of the file that each link reaches. Worked out from the files, with no index. */
async function meanings(local: LocalVault, extra: Record<string, string> = {}) {
  const vault = await local.store();
  const ids = new Map<string, number>();
  for (const path of Object.keys(local.files())) ids.set(path, (await vault.find(path as never)).id);
  const resolve = createLinkResolver([...ids.keys(), ...Object.keys(extra)].map((path) => ({ path })));
  const links = Object.entries({ ...local.files(), ...extra })
    .filter(([path]) => isNotePath(path))
    .flatMap(([path, text]) =>
      parseNote(path, text).links.map(
        ({ label, anchor, target }) => [label ?? anchor, ids.get(resolve(target, path))] as const,
      ),
    );
  return { links: new Map(links), ids: new Set(ids.values()) };
}

const returns = fc.constantFrom(
  'person',
  'person',
  'agent',
  'agent',
  'propose',
  'accept',
  'undo run',
  'undo change',
  'restore',
  'trash',
);

it('keeps every link on its file when text comes back by an undo, an accept or a restore', () =>
  fc.assert(
    fc.asyncProperty(
      acts(5, 9),
      acts(24, 24),
      fc.array(returns, { minLength: 24, maxLength: 24 }),
      (seeds, history, doers) => {
        const scribe = new Scribe();
        return withVault(scribe.vault(seeds), async (local) => {
          let before = await meanings(local);
          /** `undefined` once a link has been dead, or taken over by a new file: its meaning is then unclear. */
          const meant = new Map(before.links);
          /** A link may be left dead in a file that a warning names. */
          const excuse = ({ warnings = [] }) => {
            for (const [path, text] of Object.entries(local.files()))
              if (warnings.some(({ message }) => message.includes(`"${path}"`)))
                for (const label of text.match(/L\d+/g) ?? []) meant.set(label, undefined);
          };

          for (const [index, act] of history.entries()) {
            const [call, pick] = [scribe.call(act, local.files()), act.picks[5]];
            const note = pickFrom(Object.keys(local.files()).sort().filter(isNotePath), pick);
            const version = async () =>
              pickFrom((await local.run(getHistory, { path: note })).revisions, act.picks[4]).version;
            const steps = {
              person: () => outcomeOf(local, call),
              agent: () => outcomeOf(local, call, local.agent()),
              async propose() {
                const { path, content = call[1].text } = call[1] as Record<string, string>;
                if (!content) return;
                await outcomeOf(local, call, local.agent({ access: 'propose' }, `proposer ${index}`));
                const { links } = await meanings(local, { [path]: content });
                for (const [label, id] of links) if (!meant.has(label)) meant.set(label, id);
              },
              async accept() {
                for (const { id } of (await local.run(listProposals)).proposals.slice(0, 2))
                  await outcomeOf(local, [acceptProposal, { id, force: true }]);
              },
              'undo run': async () => (await latestRun(local)) && excuse(await undoLatest(local)),
              async 'undo change'() {
                const id = 2 + (pick % (index + 1));
                if (await (await local.store()).history.change(id))
                  excuse(await local.run(undoChange, { id }));
              },
              restore: async () => note && outcomeOf(local, restore(note, await version())),
              async trash() {
                const entry = pickFrom((await local.run(listTrash)).trash, pick);
                if (entry) await local.run(restoreFromTrash, { id: entry.id });
              },
            };
            await steps[doers[index]]();

            const after = await meanings(local);
            const hasNewFiles = [...after.ids].some((id) => !before.ids.has(id));
            for (const [label, id] of after.links) {
              const wanted = meant.has(label) ? meant.get(label) : id;
              const isTakenOver =
                hasNewFiles && id !== undefined && !before.ids.has(id) && before.links.has(label);
              if (after.ids.has(wanted) && !isTakenOver)
                expect([doers[index], label, id]).toEqual([doers[index], label, wanted]);
              meant.set(label, id === wanted ? id : undefined);
            }
            before = after;
          }
        });
      },
    ),
    RUNS,
  ));
