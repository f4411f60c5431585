import { Tephra } from '../harness.mjs';
import { race, times } from '../stats.mjs';
import { multiplyVault } from '../vaults.mjs';
import { firstIndex } from './indexing.mjs';

export async function tenTimesTheNotes({ vault, workload, calls, report }) {
  const [small, large] = [new Tephra(vault), new Tephra()];
  multiplyVault(vault, large.folderOf('local'), 10);
  const [once, tenfold] = [await firstIndex(small, workload.paths), await firstIndex(large, workload.paths)];
  report.within('10× the notes: first index', [tenfold.milliseconds], ['1×', [once.milliseconds]], 12);

  const agents = [await small.overHttp(once.token), await large.overHttp(tenfold.token)];
  for (const agent of agents) await calls.warmUp(agent);
  for (const [name, call, most] of [
    ['read', calls.read, 1.5],
    ['write', calls.write, 1.5],
    ['a new note', calls.create, 1.5],
    ['backlinks', calls.backlinks, 1.5],
    ['a page of `list_notes`', calls.list, 1.5],
    ['a rare-word search', calls.rare, 3],
  ]) {
    const samples = await race(times(200), {
      small: (turn) => call(agents[0], turn),
      large: (turn) => call(agents[1], turn),
    });
    report.within(`10× the notes: ${name}`, samples.large, ['1×', samples.small], most);
  }
  report.memory('10× the notes: memory', large.memory(), 700);
  await Promise.all([small.stop(), large.stop()]);
}
