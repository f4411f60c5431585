import { FileText, Link2, List, TableProperties, Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { isNotePath } from '@/lib/markdown/paths';
import { useVaultIndex } from '../api/vault-index';
import { Backlinks } from '../context/backlinks';
import { Outline } from '../context/outline';
import { documentFor } from '../document/documents';
import { useAfterPaint } from '../ui/hooks';
import { onDemand } from '../ui/on-demand';
import { EmptyState, Loading } from '../ui/states';
import { prefer, usePreferences, type Preferences } from '../workspace/preferences';
import { activePath, activeTab, useTabs } from '../workspace/tabs';
import { PaneTabs, type PaneTab } from './pane-tabs';

const TABS: PaneTab<Preferences['rightPane']>[] = [
  { name: 'backlinks', label: 'Backlinks', icon: Link2 },
  { name: 'outline', label: 'Outline', icon: List },
  { name: 'properties', label: 'Properties', icon: TableProperties },
  { name: 'graph', label: 'Local graph', icon: Waypoints },
];

const VIEWS = {
  backlinks: Backlinks,
  outline: Outline,
  properties: onDemand(
    async () => (await import('../context/properties')).Properties,
    <Loading label="properties" />,
  ),
  graph: onDemand(
    async () => (await import('../graph/local-graph')).LocalGraph,
    <Loading label="the graph" />,
  ),
};

/** Delays a side pane until the note has been shown, so that its requests and rendering do not slow the note. */
function AfterNote({ path, children }: { path: string; children: ReactNode }): ReactNode {
  const isAnswered = useStore(documentFor(path).store, ({ base, error }) => (base ?? error) !== undefined);
  return useAfterPaint(isAnswered, isAnswered) && children;
}

export function RightPane(): ReactNode {
  const current = usePreferences((preferences) => preferences.rightPane);
  const path = useTabs(activePath);
  const isOnNote = useTabs((tabs) => activeTab(tabs).place.kind === 'note');
  const index = useVaultIndex();
  const View = VIEWS[current];
  const applies = path && index?.find(path) && (isNotePath(path) || current === 'backlinks');

  function viewOf(shown: string): ReactNode {
    // The graph keeps its WebGL contexts from note to note.
    if (current === 'graph') return <View path={shown} />;
    if (!isOnNote) return <View key={shown} path={shown} />;
    return (
      <AfterNote key={shown} path={shown}>
        <View path={shown} />
      </AfterNote>
    );
  }

  return (
    <aside aria-label="About this note" className="flex h-full flex-col bg-side">
      <PaneTabs label="Show" tabs={TABS} current={current} onChange={(rightPane) => prefer({ rightPane })}>
        {applies
          ? viewOf(path)
          : index && (
              <EmptyState
                icon={FileText}
                title="No note is open"
                text="Its links, outline and properties show here."
              />
            )}
      </PaneTabs>
    </aside>
  );
}
