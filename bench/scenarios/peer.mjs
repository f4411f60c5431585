import { startPeer, Tephra } from '../harness.mjs';
import { race, times } from '../stats.mjs';

export async function besideThePeer({ vault, workload, calls, report }) {
  const [served, local] = [new Tephra(vault), new Tephra(vault)];
  await local.cli('reindex', '--user', 'local');
  const agents = { http: await served.ready(), stdio: await local.overStdio(), peer: await startPeer(vault) };
  for (const [name, agent] of Object.entries(agents))
    await calls.warmUp(agent, name === 'peer' ? 1 : undefined);
  const on = (call, ...names) =>
    Object.fromEntries(names.map((name) => [name, (turn) => call(agents[name], turn)]));

  // Time the peer apart, or its garbage collection would slow whichever contender came next.
  const turns = times(workload.queries.length);
  const { peer } = await race(turns, on(calls.search, 'peer'));
  const { stdio, http } = await race(turns, on(calls.search, 'stdio', 'http'));
  report.faster('`search_notes` over stdio', stdio, ['the peer', peer], 100);
  report.faster('`search_notes` over HTTP', http, ['the peer', peer], 50);
  const slowest = Math.max(...stdio, ...http);
  const query = Math.max(stdio.indexOf(slowest), http.indexOf(slowest));
  report.faster('The slowest query, either way', [slowest], ['the peer on it', [peer[query]]], 20);

  for (const [name, call, most] of [
    ['`read_note` over stdio', calls.read, 1],
    ['`write_note` over stdio', calls.write, 4],
    ['`write_note` over stdio, a new note', calls.create, 4],
  ]) {
    const samples = await race(times(600), on(call, 'stdio', 'peer'));
    report.within(name, samples.stdio, ['the peer', samples.peer], most);
  }
  const { ping, read, write } = await race(times(600), {
    ping: agents.http.ping,
    read: (turn) => calls.read(agents.http, turn),
    write: (turn) => calls.write(agents.http, turn),
  });
  report.within('`read_note` over HTTP', read, ['`ping`', ping], 1.5);
  report.within('`write_note` over HTTP', write, ['`ping`', ping], 2.5);
  report.memory('Server memory, from its first index on', served.memory(), 350);

  for (const agent of Object.values(agents)) await agent.close();
  await served.stop();
}
