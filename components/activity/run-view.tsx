import { Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { RunDetail } from '@/lib/shapes/activity';
import { Button } from '../ui/button';
import { Page } from '../ui/page';
import { ShowMore, usePaged } from '../ui/paged';
import { PlaceLink } from '../ui/place-link';
import { Pending } from '../ui/states';
import { openView } from '../workspace/tabs';
import { CallEntry } from './call-entry';
import { LIVE_MS, RunBadges, runSummary, runTitle } from './run-facts';
import { UndoPanel } from './undo-panel';

const RUN_GAP_MS = 15 * 60_000;

export function RunView({ id }: { id: string }): ReactNode {
  const url = `/api/runs/${encodeURIComponent(id)}`;
  const [isUndoing, setUndoing] = useState(false);
  const list = usePaged<RunDetail>('runs', url, {
    everyMs: (run) => (run && Date.now() - Date.parse(run.ended) < RUN_GAP_MS ? LIVE_MS : false),
  });
  const run = list.data?.pages[0];
  if (!run) return <Pending query={list} label="the run" />;

  const back = (
    <PlaceLink place={{ kind: 'activity' }} className="link">
      All activity
    </PlaceLink>
  );
  const actions = (
    <>
      {run.pending_count > 0 && <Button onClick={() => openView('inbox')}>Review in the inbox</Button>}
      {run.change_count > 0 && !run.undone && !isUndoing && (
        <Button look="primary" onClick={() => setUndoing(true)}>
          <Undo2 /> Undo this run
        </Button>
      )}
    </>
  );
  const text = (
    <>
      {runSummary(run)} <RunBadges run={run} />
    </>
  );
  return (
    <Page title={runTitle(run)} text={text} above={back} actions={actions}>
      {isUndoing && <UndoPanel url={`${url}/undo`} onClose={() => setUndoing(false)} />}
      <ol aria-label="Calls" className="card-list">
        {list.data?.pages.flatMap(({ calls }) =>
          calls.map((call) => <CallEntry key={call.id} call={call} />),
        )}
      </ol>
      <ShowMore list={list} />
    </Page>
  );
}
