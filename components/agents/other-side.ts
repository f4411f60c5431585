import { useQuery } from '@tanstack/react-query';
import type { DocumentState } from '../document/note-document';
import { listed, revisionsBetween } from './revisions';

const NAMES = { person: 'you in another window', disk: 'a program on disk', system: 'Tephra' };

/** Who made the versions that conflict with the local text. Undefined until it is known. */
export function useOtherSide({ path, base, conflict }: DocumentState): string | undefined {
  const [above, upTo] = [base?.version ?? 0, conflict?.version ?? 0];
  const { data = [] } = useQuery({
    queryKey: ['other-side', path, above, upTo],
    queryFn: () => revisionsBetween(path, above, upTo),
  });
  const names = data.map(({ actor, actor_kind }) => (actor_kind === 'token' ? actor : NAMES[actor_kind]));
  return listed(names) || undefined;
}
