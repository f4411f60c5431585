import type { History, NoteWithContent, RevisionDiff } from '@/lib/shapes/notes';
import { queryClient } from '../api/queries';
import { request, routeTo } from '../api/request';
import { withLineFeeds } from '../document/edits';
import type { Incoming } from '../document/note-document';

const MOST_REVISIONS = 200;
const MOST_CHANGES = 20;

type Entry = History['revisions'][number];

export interface AgentChange extends Entry, RevisionDiff {
  before: string;
  after: string;
}

/** A note's latest revisions above one version and up to another, newest first. */
export async function revisionsBetween(path: string, above: number, upTo: number): Promise<Entry[]> {
  const { revisions } = await request<History>('GET', `${routeTo('history', path)}?limit=${MOST_REVISIONS}`);
  return revisions.filter(({ version }) => version > above && version <= upTo);
}

export function listed(names: string[]): string {
  return new Intl.ListFormat('en').format(new Set(names));
}

/** The revisions that agents made among those that came in, newest first. Undone ones are left out. */
export async function agentChanges(path: string, incoming: readonly Incoming[]): Promise<AgentChange[]> {
  const known = incoming.flatMap(({ before, after }) => [before, after]);
  const cameIn = (await revisionsBetween(path, known[0]?.version ?? 0, known.at(-1)?.version ?? 0)).filter(
    ({ version }) =>
      incoming.some(({ before, after }) => version > before.version && version <= after.version),
  );
  const cached = <Data>(
    kind: string,
    route: 'notes' | 'diff',
    version: number,
    staleTime: number,
  ): Promise<Data> =>
    queryClient.fetchQuery({
      queryKey: [kind, path, version],
      queryFn: () => request<Data>('GET', `${routeTo(route, path)}?version=${version}`),
      staleTime,
    });
  const textAt = async (version: number): Promise<string> =>
    known.find((revision) => revision.version === version)?.text ??
    withLineFeeds((await cached<NoteWithContent>('version', 'notes', version, Infinity)).content);
  // Only a person can undo, so what is known of a change holds until one has been at work.
  const diffAge = cameIn.some(({ actor_kind }) => actor_kind === 'person') ? 0 : Infinity;

  const changes = await Promise.all(
    cameIn
      .filter(({ actor_kind, action }) => actor_kind === 'token' && action !== 'delete')
      .slice(0, MOST_CHANGES)
      .map(async (entry) => {
        const { version, action } = entry;
        const isNew =
          action === 'create' ||
          cameIn.some((each) => each.version === version - 1 && each.action === 'delete');
        const [before, after, diff] = await Promise.all([
          isNew ? '' : textAt(version - 1),
          textAt(version),
          cached<RevisionDiff>('diff', 'diff', version, diffAge),
        ]);
        return { ...entry, ...diff, before, after };
      }),
  );
  return changes.filter(({ undone, before, after }) => !undone && before !== after);
}
