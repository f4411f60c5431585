import { useQuery } from '@tanstack/react-query';
import { CircleCheck, CircleDashed } from 'lucide-react';
import type { ReactNode } from 'react';
import { tokensQuery } from '../api/queries';
import { formatTime } from '../ui/format';

/** Connecting changes no note, so no event announces it. The browser asks only while this is on screen. */
const ASK_EVERY_MS = 2000;

export function ConnectionStatus(): ReactNode {
  const { data } = useQuery({ ...tokensQuery, staleTime: 0, refetchInterval: ASK_EVERY_MS });
  const [latest, ...others] = (data?.tokens ?? [])
    .flatMap(({ name, expires, last_used }) =>
      last_used && new Date(expires) > new Date() ? { name, last_used } : [],
    )
    .sort((one, other) => other.last_used.localeCompare(one.last_used));
  const Icon = latest ? CircleCheck : CircleDashed;
  return (
    <p role="status" aria-label="Connection" className="flex min-h-11 items-center gap-2 px-4 py-3">
      <Icon aria-hidden size={16} className={`shrink-0 ${latest ? 'text-accent' : 'text-muted'}`} />
      {latest ? (
        <span className="min-w-0 wrap-anywhere">
          <bdi className="font-medium">{latest.name}</bdi>
          {others.length > 0 ? ` and ${others.length} more have connected.` : ' has connected.'}{' '}
          <span className="text-muted">Last call: {formatTime(latest.last_used)}</span>
        </span>
      ) : (
        data && <span className="text-muted">Waiting for an agent to connect to this address…</span>
      )}
    </p>
  );
}
