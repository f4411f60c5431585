import { CopyX, PanelLeft, PanelRight, Plus, X } from 'lucide-react';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { hintFor } from '../commands/hotkeys';
import { IconButton } from '../ui/button';
import { showMenu } from '../workspace/overlays';
import { toggleSide } from '../workspace/panes';
import { HOME, pathOf, titleOf } from '../workspace/place';
import {
  activate,
  closeTab,
  closeTabs,
  cycleTabs,
  moveTab,
  open,
  useTabs,
  type Tab,
} from '../workspace/tabs';

const DRAGGED_TAB = 'application/x-tephra-tab';
export const TAB_PANEL_ID = 'tab-panel';

function TabItem({
  tab: { id, place },
  index,
  isActive,
}: {
  tab: Tab;
  index: number;
  isActive: boolean;
}): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isActive) return;
    element.current?.scrollIntoView({ inline: 'nearest', block: 'nearest' });
    if (element.current?.parentElement?.contains(document.activeElement)) element.current.focus();
  }, [isActive]);

  function onKeyDown({ key, altKey }: KeyboardEvent): void {
    if (!altKey && (key === 'ArrowRight' || key === 'ArrowLeft')) cycleTabs(key === 'ArrowRight' ? 1 : -1);
    else if (key === 'Delete') closeTab(id);
  }

  const menu = [
    { label: 'Close', icon: X, run: () => closeTab(id) },
    { label: 'Close the others', icon: CopyX, run: () => closeTabs((other) => other.id !== id) },
  ];
  return (
    <div
      ref={element}
      role="tab"
      tabIndex={isActive ? 0 : -1}
      aria-selected={isActive}
      aria-controls={isActive ? TAB_PANEL_ID : undefined}
      title={pathOf(place)}
      draggable
      className="note-tab"
      onClick={() => activate(id)}
      onAuxClick={({ button }) => button === 1 && closeTab(id)}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => showMenu(event, [menu])}
      onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED_TAB, id)}
      onDragOver={(event) => event.dataTransfer.types.includes(DRAGGED_TAB) && event.preventDefault()}
      onDrop={({ dataTransfer }) => moveTab(dataTransfer.getData(DRAGGED_TAB), index)}
    >
      <span className="flex-1 truncate">{titleOf(place)}</span>
      {/* ARIA allows no control inside a tab, so this is for pointers only. Keyboard users press Delete. */}
      <span
        aria-hidden
        title="Close"
        className="icon-button size-5"
        onClick={(event) => {
          event.stopPropagation();
          closeTab(id);
        }}
      >
        <X className="size-3.5" />
      </span>
    </div>
  );
}

export function TabStrip(): ReactNode {
  const tabs = useTabs((state) => state.tabs);
  const activeId = useTabs((state) => state.activeId);
  return (
    <div className="flex h-10 shrink-0 items-center gap-1 bg-side px-2 shadow-[inset_0_-1px_var(--color-line)]">
      <IconButton icon={PanelLeft} label="Show or hide the left pane" onClick={() => toggleSide('left')} />
      <div
        role="tablist"
        aria-label="Open notes"
        className="flex h-full min-w-0 items-end overflow-x-auto [scrollbar-width:none]"
      >
        {tabs.map((tab, index) => (
          <TabItem key={tab.id} tab={tab} index={index} isActive={tab.id === activeId} />
        ))}
      </div>
      <IconButton
        icon={Plus}
        label="New tab"
        hint={hintFor('new-tab')}
        onClick={() => open(HOME, { newTab: true })}
      />
      <IconButton
        icon={PanelRight}
        label="Show or hide the right pane"
        className="ml-auto"
        onClick={() => toggleSide('right')}
      />
    </div>
  );
}
