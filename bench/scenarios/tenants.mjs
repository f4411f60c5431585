import { Tephra } from '../harness.mjs';
import { USABLE_MS } from '../report.mjs';
import { percentile, race, timed, times } from '../stats.mjs';
import { generateVault } from '../vaults.mjs';

const TENANTS = 200;
const NOTES_EACH = 50;

export async function manyTenants({ vault, calls, report }) {
  const [alone, shared] = [new Tephra(vault), new Tephra(vault)];
  const agents = [await alone.ready(), await shared.ready()];
  async function moveIn(tenant) {
    generateVault(shared.folderOf(`tenant${tenant}`), NOTES_EACH, tenant + 1);
    const token = await shared.token(`tenant${tenant}`);
    await shared.fetch(token, '/api/search?q=the');
    await shared.fetch(token, '/api/notes/Mine', { method: 'PUT', body: '{"body": "Mine"}' });
  }
  for (const pair of times(TENANTS / 2)) await Promise.all([moveIn(2 * pair), moveIn(2 * pair + 1)]);

  for (const agent of agents) await calls.warmUp(agent);
  for (const name of ['read', 'write', 'search']) {
    const samples = await race(times(300), {
      alone: (turn) => calls[name](agents[0], turn),
      shared: (turn) => calls[name](agents[1], turn),
    });
    report.within(`${TENANTS} other tenants: ${name}`, samples.shared, ['alone', samples.alone], 1.2);
  }
  report.memory(`${TENANTS} other tenants: memory`, shared.memory(), 700);
  await Promise.all([alone.stop(), shared.stop()]);
}

export async function duringAnImport({ vault, workload, calls, report }) {
  const server = new Tephra(vault);
  const agent = await server.ready();
  const zip = await (await server.fetch(await server.token(), '/api/export')).blob();
  const importer = await server.token('importer');
  await calls.warmUp(agent);
  const { idle } = await race(times(1000), { idle: (turn) => calls.read(agent, turn) });

  const busy = [];
  let imported;
  const importing = server
    .fetch(importer, '/api/import', { method: 'POST', body: zip })
    .then(async (response) => ({ imported } = await response.json()));
  while (imported === undefined) busy.push(await timed(() => calls.read(agent, busy.length)));
  await importing;
  if (imported < workload.noteCount) throw new Error(`Only ${imported} files were imported.`);
  report.within("Read p95 during another tenant's import", busy, ['idle', idle], 3, (samples) =>
    percentile(samples, 0.95),
  );
  report.slowest('The slowest of those reads', busy, USABLE_MS);
  await server.stop();
}
