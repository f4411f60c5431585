import type { ReactNode } from 'react';
import type { CallOutcome, Run } from '@/lib/shapes/activity';
import { counted } from '../ui/format';
import { Badge, type Tone } from '../ui/page';

/** How often visible runs are polled, since an agent's reads send no event. */
export const LIVE_MS = 2000;

export const OUTCOMES: Record<CallOutcome, { label: string; tone: Tone }> = {
  ok: { label: 'Done', tone: 'good' },
  pending: { label: 'Held for review', tone: 'caution' },
  error: { label: 'Failed', tone: 'bad' },
  refused: { label: 'Refused', tone: 'bad' },
  unfinished: { label: 'Unfinished', tone: 'plain' },
};

export function runTitle({ actor, undoes }: Run): string {
  return undoes ? `Undo of ${'run_id' in undoes ? 'a run' : 'a change'} by ${undoes.actor}` : actor;
}

export function runSummary({ started, ended, call_count, change_count, undoes, actor }: Run): string {
  const [from, to] = [new Date(started), new Date(ended)];
  const time = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' }).formatRange(
    from,
    to,
  );
  return (undoes ? [time, actor] : [time, counted(call_count, 'call'), counted(change_count, 'change')]).join(
    ' · ',
  );
}

export function RunBadges({ run: { error_count, pending_count, undone } }: { run: Run }): ReactNode {
  return (
    <span className="inline-flex flex-wrap gap-1.5">
      {error_count > 0 && <Badge tone="bad">{counted(error_count, 'error')}</Badge>}
      {pending_count > 0 && <Badge tone="caution">{pending_count} waiting</Badge>}
      {undone && <Badge>Undone</Badge>}
    </span>
  );
}
