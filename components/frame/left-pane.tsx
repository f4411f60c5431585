import {
  CalendarDays,
  FolderClosed,
  Hash,
  Search,
  SquareTerminal,
  TextSearch,
  Waypoints,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { OversightLinks } from '../activity/oversight-links';
import { hintFor } from '../commands/hotkeys';
import { SearchPane } from '../search/search-pane';
import { TagsPane } from '../search/tags-pane';
import { openDailyNote } from '../templates/daily-note';
import { FilesPane } from '../tree/files-pane';
import { IconButton } from '../ui/button';
import { showOverlay } from '../workspace/overlays';
import { prefer, usePreferences, type Preferences } from '../workspace/preferences';
import { openView } from '../workspace/tabs';
import { IndexStatus } from './index-status';
import { PaneTabs, type PaneTab } from './pane-tabs';

const TABS: PaneTab<Preferences['leftPane']>[] = [
  { name: 'files', label: 'Files', icon: FolderClosed },
  { name: 'search', label: 'Search', icon: Search },
  { name: 'tags', label: 'Tags', icon: Hash },
];
const VIEWS = { files: FilesPane, search: SearchPane, tags: TagsPane };

export function LeftPane(): ReactNode {
  const current = usePreferences((preferences) => preferences.leftPane);
  const View = VIEWS[current];
  const actions = (
    <>
      <IconButton
        icon={TextSearch}
        label="Quick switcher"
        hint={hintFor('quick-switcher')}
        onClick={() => showOverlay({ kind: 'switcher' })}
      />
      <IconButton
        icon={CalendarDays}
        label="Today’s note"
        hint={hintFor('daily-note')}
        onClick={() => void openDailyNote()}
      />
      <IconButton
        icon={Waypoints}
        label="Open the graph"
        hint={hintFor('graph')}
        onClick={() => openView('graph')}
      />
      <IconButton
        icon={SquareTerminal}
        label="Commands"
        hint={hintFor('palette')}
        onClick={() => showOverlay({ kind: 'commands' })}
      />
    </>
  );
  return (
    <aside aria-label="Vault" className="flex h-full flex-col bg-side">
      <PaneTabs
        label="Browse by"
        tabs={TABS}
        current={current}
        onChange={(leftPane) => prefer({ leftPane })}
        actions={actions}
      >
        <View />
      </PaneTabs>
      <OversightLinks />
      <IndexStatus />
    </aside>
  );
}
