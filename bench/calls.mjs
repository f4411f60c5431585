import { times } from './stats.mjs';

let writes = 0;

/** The timed calls, each as a function of an agent and a turn's number. */
export function callsFor({ paths, texts, rare, queries, warmUps }) {
  const pick = (items, turn) => items[turn % items.length];
  const calls = {
    read: (agent, turn) => agent.call('read_note', { path: pick(paths, turn) }),
    // Never the same bytes twice, so that each write makes a version.
    write: (agent, turn) =>
      agent.call('write_note', {
        path: `Bench/Note ${turn % 100}.md`,
        [agent.textArgument ?? 'body']: `Write ${++writes}\n\n${pick(texts, turn)}`,
      }),
    backlinks: (agent, turn) => agent.call('get_backlinks', { path: pick(paths, turn) }),
    list: (agent) => agent.call('list_notes', {}),
    rare: (agent, turn) => agent.call('search_notes', { query: pick(rare, turn) }),
    search: (agent, turn) => agent.call('search_notes', { query: pick(queries, turn) }),
  };
  async function warmUp(agent, searches = warmUps.length) {
    for (const turn of times(300)) await calls[turn % 3 ? 'read' : 'write'](agent, turn);
    for (const query of warmUps.slice(0, searches)) await agent.call('search_notes', { query });
  }
  return { ...calls, warmUp };
}
