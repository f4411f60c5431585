import { useQuery } from '@tanstack/react-query';
import { useMemo, type ReactNode } from 'react';
import { graphQuery } from '../api/queries';
import { Pending } from '../ui/states';
import { prefer, usePreferences } from '../workspace/preferences';
import { GraphCanvas } from './graph-canvas';
import { neighbourhood } from './neighbourhood';

export function LocalGraph({ path }: { path: string }): ReactNode {
  const query = useQuery(graphQuery);
  const depth = usePreferences((preferences) => preferences.graphDepth);
  const graph = useMemo(
    () => query.data && neighbourhood(query.data, path, depth),
    [query.data, path, depth],
  );
  if (!graph) return <Pending query={query} label="the graph" />;

  return (
    <>
      <div className="flex items-center justify-between px-2 pt-1.5">
        <h2 className="pane-heading">Local graph</h2>
        <div role="group" aria-label="Depth" className="flex items-center gap-0.5 text-xs text-muted">
          <span className="mr-1">Depth</span>
          {[1, 2, 3].map((choice) => (
            <button
              key={choice}
              type="button"
              aria-pressed={choice === depth}
              className="icon-button"
              onClick={() => prefer({ graphDepth: choice })}
            >
              {choice}
            </button>
          ))}
        </div>
      </div>
      <GraphCanvas graph={graph} centre={path} />
    </>
  );
}
