import type { ReactNode } from 'react';
import { usePreparedLinks } from '../api/vault-index';
import { useMediaQuery } from '../ui/hooks';
import { onDemand } from '../ui/on-demand';
import { NARROW_SCREEN, usePanes } from '../workspace/panes';
import { usePreferences } from '../workspace/preferences';
import { LeftPane } from './left-pane';
import { MainPane } from './main-pane';
import { RightPane } from './right-pane';
import { SidePanel } from './side-panel';

const Drawer = onDemand(async () => (await import('./drawer')).Drawer);
const PANES = { left: <LeftPane />, right: <RightPane /> };
const MAIN = <MainPane />;

/** Three panes side by side, or on a narrow screen the middle one with the others as drawers. */
export function Frame(): ReactNode {
  const isNarrow = useMediaQuery(NARROW_SCREEN);
  const shown = usePreferences((preferences) => preferences.shown);
  const drawer = usePanes((panes) => panes.drawer);
  usePreparedLinks();
  return (
    <div className="flex h-dvh overflow-clip">
      {!isNarrow && shown.left && <SidePanel side="left">{PANES.left}</SidePanel>}
      <div className={isNarrow ? 'min-w-0 flex-1' : 'min-w-80 flex-1'}>{MAIN}</div>
      {!isNarrow && shown.right && <SidePanel side="right">{PANES.right}</SidePanel>}
      {isNarrow && drawer && <Drawer side={drawer}>{PANES[drawer]}</Drawer>}
    </div>
  );
}
