import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { RefreshCw, Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import type { IndexHealth } from '@/lib/shapes/vault';
import { healthQuery } from '../api/queries';
import { useSession } from '../api/session';
import { hintFor } from '../commands/hotkeys';
import { rebuildIndex, useRebuilding } from '../settings/upkeep';
import { IconButton } from '../ui/button';
import { counted } from '../ui/format';
import { openView } from '../workspace/tabs';

function isUnavailable(health: IndexHealth | undefined): boolean {
  return health?.notices?.some(({ code }) => code === 'folder_unavailable') ?? false;
}

function describe(health: IndexHealth | undefined, isBusy: boolean): string {
  if (!health) return '';
  if (isUnavailable(health)) return 'Unavailable';
  const skipped = health.skipped.length > 0 ? `, ${health.skipped.length} skipped` : '';
  return `${isBusy ? 'Indexing… ' : ''}${counted(health.note_count, 'note')}${skipped}`;
}

export function IndexStatus(): ReactNode {
  const { user, offline } = useSession();
  const health = useQuery({
    ...healthQuery,
    refetchInterval: ({ state }) => (state.data?.indexing ? 1000 : false),
  }).data;
  const isBusy = useRebuilding() || health?.indexing === true;
  return (
    <div className="flex h-11 shrink-0 items-center gap-0.5 border-t border-line pr-2 pl-4 text-xs">
      <span
        className={clsx(
          'mr-2 size-1.5 shrink-0 rounded-full',
          offline || isBusy || isUnavailable(health) ? 'bg-warning' : 'bg-success',
        )}
      />
      <span className="truncate font-medium">{user.name}</span>
      <span role="status" aria-label="Index" className="mr-auto ml-2 whitespace-nowrap text-muted">
        {describe(health, isBusy)}
      </span>
      <IconButton
        icon={RefreshCw}
        label="Rebuild the index"
        disabled={isBusy}
        className={clsx(isBusy && 'motion-safe:*:animate-spin')}
        onClick={() => void rebuildIndex()}
      />
      <IconButton
        icon={Settings}
        label="Settings"
        hint={hintFor('settings')}
        onClick={() => openView('settings')}
      />
    </div>
  );
}
