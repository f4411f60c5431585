import { Activity, Bot, Download, FileText, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { RunList as Runs } from '@/lib/shapes/activity';
import { download } from '../files/file-menu';
import { Button } from '../ui/button';
import { useSettled } from '../ui/hooks';
import { Page } from '../ui/page';
import { ShowMore, usePaged } from '../ui/paged';
import { PlaceLink } from '../ui/place-link';
import { SearchField } from '../ui/search-field';
import { EmptyState, Pending } from '../ui/states';
import { LIVE_MS, OUTCOMES, RunBadges, runSummary, runTitle } from './run-facts';

/** Kept outside the component, so that the filter survives opening a run and going back. */
const useFilter = create(() => ({ actor: '', note: '', outcome: '' }));

function Filters({ actors }: Pick<Runs, 'actors'>): ReactNode {
  const { actor, note, outcome } = useFilter();
  return (
    <div className="flex flex-wrap gap-2">
      <select
        aria-label="Agent"
        className="field max-w-48"
        value={actor}
        onChange={({ target }) => useFilter.setState({ actor: target.value })}
      >
        <option value="">All agents</option>
        {actors.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
      <select
        aria-label="Outcome"
        className="field"
        value={outcome}
        onChange={({ target }) => useFilter.setState({ outcome: target.value })}
      >
        <option value="">Any outcome</option>
        {Object.entries(OUTCOMES).map(([value, { label }]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <div className="flex min-w-48 flex-1">
        <SearchField
          icon={FileText}
          label="A note’s path"
          value={note}
          onChange={(typed) => useFilter.setState({ note: typed })}
        />
      </div>
    </div>
  );
}

export function RunList(): ReactNode {
  const { actor, note: typed, outcome } = useFilter();
  const parameters = { actor, outcome, note: useSettled(typed, 300).replace(/\/+$/, '') };
  const list = usePaged<Runs>('runs', '/api/runs', { parameters, everyMs: () => LIVE_MS });
  const runs = list.data?.pages.flatMap((page) => page.runs);
  const isFiltered = Object.values(parameters).some(Boolean);
  const exporting = (
    <Button onClick={() => download(`/api/runs/export?${new URLSearchParams(parameters)}`)}>
      <Download /> Export
    </Button>
  );
  return (
    <Page
      title="Activity"
      text="What your agents did. Calls from one agent are grouped into a run until it pauses for 15 minutes."
      actions={exporting}
    >
      <Filters actors={list.data?.pages[0]?.actors ?? []} />
      {!runs && <Pending query={list} label="runs" />}
      {runs?.length === 0 && (
        <EmptyState
          icon={Activity}
          title={isFiltered ? 'No run matches' : 'No agent activity yet'}
          text={
            isFiltered
              ? 'To filter by note, enter its full path.'
              : 'Connect an agent in Settings. Its calls then appear here as they happen.'
          }
        />
      )}
      <ul aria-label="Runs" className="card-list">
        {runs?.map((run) => (
          <li key={run.id}>
            <PlaceLink
              place={{ kind: 'activity', run: run.id }}
              className="flex items-center gap-3 px-4 py-3 hover:bg-hover"
            >
              {run.undoes ? <Undo2 className="text-muted" /> : <Bot className="text-muted" />}
              <span className="min-w-0 flex-1 wrap-anywhere">
                <span className="block font-medium">{runTitle(run)}</span>
                <span className="text-muted">{runSummary(run)}</span>
              </span>
              <RunBadges run={run} />
            </PlaceLink>
          </li>
        ))}
      </ul>
      <ShowMore list={list} />
    </Page>
  );
}
