import { useState, type ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { useMediaQuery } from '../ui/hooks';
import { onDemand } from '../ui/on-demand';
import { NARROW_SCREEN, usePanes } from '../workspace/panes';
import { prefer, usePreferences, type Side } from '../workspace/preferences';
import { LeftPane } from './left-pane';
import { MainPane } from './main-pane';
import { RightPane } from './right-pane';

const Drawer = onDemand(async () => (await import('./drawer')).Drawer);
const PANES = { left: <LeftPane />, right: <RightPane /> };
const MAIN = <MainPane />;

function SidePanel({ side }: { side: Side }): ReactNode {
  const [width] = useState(() => usePreferences.getState().widths[side]);
  const separator = <Separator aria-label={`Resize the ${side} pane`} className="separator" />;
  return (
    <>
      {side === 'right' && separator}
      <Panel
        id={side}
        defaultSize={width}
        minSize={230}
        maxSize="40%"
        groupResizeBehavior="preserve-pixel-size"
      >
        {PANES[side]}
      </Panel>
      {side === 'left' && separator}
    </>
  );
}

function rememberWidths(percentages: Record<string, number>): void {
  const { widths } = usePreferences.getState();
  const widthOf = (side: Side): number =>
    Math.round(((percentages[side] ?? 0) * innerWidth) / 100) || widths[side];
  prefer({ widths: { left: widthOf('left'), right: widthOf('right') } });
}

/** Three panes side by side, or on a narrow screen the middle one with the others as drawers. */
export function Frame(): ReactNode {
  const isNarrow = useMediaQuery(NARROW_SCREEN);
  const shown = usePreferences((preferences) => preferences.shown);
  const drawer = usePanes((panes) => panes.drawer);
  return (
    <div className="h-dvh overflow-clip">
      <Group onLayoutChanged={(layout, { isUserInteraction }) => isUserInteraction && rememberWidths(layout)}>
        {!isNarrow && shown.left && <SidePanel side="left" />}
        <Panel id="middle" minSize={isNarrow ? 0 : 320}>
          {MAIN}
        </Panel>
        {!isNarrow && shown.right && <SidePanel side="right" />}
      </Group>
      {isNarrow && drawer && <Drawer side={drawer}>{PANES[drawer]}</Drawer>}
    </div>
  );
}
