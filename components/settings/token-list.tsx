import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { TokenRecord } from '@/lib/shapes/account';
import { refetch, tokensQuery } from '../api/queries';
import { send } from '../api/request';
import { Button } from '../ui/button';
import { formatDay, formatTime } from '../ui/format';
import { Pending } from '../ui/states';
import { attempt } from '../ui/toasts';
import { ask } from '../workspace/overlays';
import { Setting } from './section';

const ACCESS = { read: 'Reads', propose: 'Proposes changes to', write: 'Reads and writes' };

function describe({ access, folders, expires, last_used, link, client }: TokenRecord): string {
  const expiry = `${new Date(expires) < new Date() ? 'Expired' : 'Expires'} ${formatDay(expires)}`;
  const use = last_used ? `Last used ${formatTime(last_used)}` : 'Never used';
  const kind = client ? [`Connected through ${client.host}`] : link ? ['Link'] : [];
  return [...kind, `${ACCESS[access]} ${folders.join(', ') || 'the whole vault'}`, use, expiry].join(' · ');
}

function revoke({ id, name }: TokenRecord): void {
  ask({
    title: `Revoke “${name}”?`,
    text: 'Any agent that uses this token is refused from its next call. This cannot be undone.',
    action: 'Revoke token',
    danger: true,
    onConfirm: () =>
      attempt(async () => {
        await send(`/api/tokens/${encodeURIComponent(id)}`, { method: 'DELETE' });
        await refetch('tokens');
      }),
  });
}

export function TokenList(): ReactNode {
  const query = useQuery({ ...tokensQuery, staleTime: 0 });
  if (!query.data) return <Pending query={query} label="tokens" />;
  if (query.data.tokens.length === 0)
    return <p className="px-4 py-3 text-muted">No agent has a token yet.</p>;
  return query.data.tokens.map((token) => (
    <Setting key={token.id} title={token.name} text={describe(token)}>
      <Button aria-label={`Revoke ${token.name}`} onClick={() => revoke(token)}>
        Revoke
      </Button>
    </Setting>
  ));
}
