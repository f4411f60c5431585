import { times } from './stats.mjs';

let writes = 0;

/** The timed calls, each as a function of an agent and a turn's number. */
export function callsFor({ paths, texts, rare, queries, warmUps }) {
  const pick = (items, turn) => items[turn % items.length];
  // A counter makes each write differ, so that it makes a version. It goes last, to keep the frontmatter at the
  // start.
  const write = (agent, path, turn) =>
    agent.call('write_note', {
      path,
      [agent.textArgument ?? 'body']: `${pick(texts, turn)}\n\nWrite ${++writes}\n`,
    });
  async function search(agent, query) {
    const answer = await agent.call('search_notes', { query });
    // The peer's answers have no structure to check.
    if (answer && (answer.indexing || answer.results.length === 0))
      throw new Error(`The search for ${query} was empty or incomplete.`);
  }
  const calls = {
    read: (agent, turn) => agent.call('read_note', { path: pick(paths, turn) }),
    write: (agent, turn) => write(agent, `Bench/Note ${turn % 100}.md`, turn),
    create: (agent, turn) => write(agent, `Bench/New ${writes}.md`, turn),
    backlinks: (agent, turn) => agent.call('get_backlinks', { path: pick(paths, turn) }),
    list: (agent) => agent.call('list_notes', {}),
    rare: (agent, turn) => search(agent, pick(rare, turn)),
    search: (agent, turn) => search(agent, pick(queries, turn)),
  };
  async function warmUp(agent, searches = warmUps.length) {
    for (const turn of times(300)) await calls[turn % 3 ? 'read' : 'write'](agent, turn);
    for (const query of warmUps.slice(0, searches)) await agent.call('search_notes', { query });
  }
  return { ...calls, warmUp };
}
