import { useQuery } from '@tanstack/react-query';
import { Activity, Inbox, OctagonPause, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { inboxQuery } from '../api/queries';
import { Banner } from '../ui/banner';
import { Button } from '../ui/button';
import { counted } from '../ui/format';
import { open, openView } from '../workspace/tabs';

const LINK =
  'flex h-7 min-w-0 items-center gap-1.5 rounded-md px-2 text-muted hover:bg-hover hover:text-ink pointer-coarse:h-9';

export function OversightLinks(): ReactNode {
  const waiting = useQuery(inboxQuery).data?.pending_count ?? 0;
  return (
    <nav
      aria-label="Agents’ work"
      className="flex shrink-0 flex-wrap justify-between border-t border-line px-2 py-1 text-xs"
    >
      <button type="button" className={LINK} onClick={() => openView('activity')}>
        <Activity /> Activity
      </button>
      <button type="button" className={LINK} onClick={() => openView('inbox')}>
        <Inbox /> Inbox{' '}
        {waiting > 0 && (
          <span className="rounded-full bg-accent px-1.5 font-medium text-on-accent">{waiting}</span>
        )}
      </button>
      <button type="button" className={LINK} onClick={() => openView('trash')}>
        <Trash2 /> Trash
      </button>
    </nav>
  );
}

export function BrakeBanners(): ReactNode {
  return useQuery(inboxQuery).data?.braked.map(({ run_id, actor, count }) => (
    <Banner
      key={run_id}
      icon={OctagonPause}
      text={`${actor} tried to delete or empty many notes in one run, so the brake is holding ${counted(count, 'change')} for review.`}
    >
      <div className="flex gap-2">
        <Button onClick={() => open({ kind: 'activity', run: run_id }, { newTab: true })}>See the run</Button>
        <Button onClick={() => openView('inbox')}>Review</Button>
      </div>
    </Banner>
  ));
}
