import { useQuery } from '@tanstack/react-query';
import { Search, Waypoints } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { graphQuery } from '../api/queries';
import { SearchField } from '../ui/search-field';
import { EmptyState, Pending } from '../ui/states';
import { describeGraph, GraphCanvas } from './graph-canvas';
import { withoutOrphans } from './neighbourhood';

export function GlobalGraph(): ReactNode {
  const query = useQuery(graphQuery);
  const [filter, setFilter] = useState('');
  const [showsOrphans, setShowsOrphans] = useState(true);
  const graph = useMemo(
    () => query.data && (showsOrphans ? query.data : withoutOrphans(query.data)),
    [query.data, showsOrphans],
  );
  if (!graph) return <Pending query={query} label="the graph" />;

  return (
    <>
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2 px-3 py-2">
        <h1 className="sr-only">Graph</h1>
        <div className="flex w-52">
          <SearchField icon={Search} label="Highlight notes" value={filter} onChange={setFilter} />
        </div>
        <label className="flex items-center gap-2">
          <input
            type="checkbox"
            className="task-checkbox"
            checked={showsOrphans}
            onChange={() => setShowsOrphans(!showsOrphans)}
          />
          Unlinked notes
        </label>
        <p className="ml-auto text-xs text-muted">{describeGraph(graph)}</p>
      </div>
      {graph.nodes.length > 0 ? (
        <GraphCanvas graph={graph} filter={filter} />
      ) : (
        <EmptyState
          icon={Waypoints}
          title="Nothing to draw yet"
          text="Link notes with [[double brackets]] to see their connections here."
        />
      )}
    </>
  );
}
