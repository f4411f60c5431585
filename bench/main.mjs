// Times the production build through a real MCP client: npm run bench -- [--vault DIR] [--only NAME,NAME]
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureBuilt } from '../scripts/prepare.mjs';

const GENERATED_NOTES = 6500;
const { values } = parseArgs({ options: { vault: { type: 'string' }, only: { type: 'string' } } });

// What follows needs the packages that this installs.
ensureBuilt();
const { callsFor } = await import('./calls.mjs');
const { describeMachine, scratch } = await import('./harness.mjs');
const { Report } = await import('./report.mjs');
const { generateVault } = await import('./vaults.mjs');
const { workloadFor } = await import('./workload.mjs');
const { duringAnImport, manyTenants } = await import('./scenarios/tenants.mjs');
const SCENARIOS = {
  peer: (await import('./scenarios/peer.mjs')).besideThePeer,
  index: (await import('./scenarios/indexing.mjs')).indexing,
  scale: (await import('./scenarios/scale.mjs')).tenTimesTheNotes,
  tenants: manyTenants,
  import: duringAnImport,
  fairness: (await import('./scenarios/fairness.mjs')).duringHeavyWork,
  load: (await import('./scenarios/load.mjs')).underLoad,
};

const chosen = values.only?.split(',') ?? Object.keys(SCENARIOS);
if (!chosen.every((name) => name in SCENARIOS))
  throw new Error(`--only takes any of: ${Object.keys(SCENARIOS)}`);
const vault = values.vault ? resolve(process.env.INIT_CWD ?? '', values.vault) : join(scratch, 'generated');
if (!values.vault) generateVault(vault, GENERATED_NOTES);
const workload = workloadFor(vault);
if (workload.queries.some((query) => !query || query.includes('undefined')))
  throw new Error('This vault has too little text to draw queries from.');

console.log(`${workload.noteCount} notes, ${(workload.bytes / 1e6).toFixed(1)} MB; ${describeMachine()}`);
console.log(`Queries: ${workload.queries.join(' · ')}`);
const bench = { vault, workload, calls: callsFor(workload), report: new Report() };
for (const name of chosen) await SCENARIOS[name](bench);
process.exit(0);
