import { create } from 'zustand';
import { randomId } from '../api/storage';
import { holdKeys } from '../editor/held-keys';
import { HOME, isAtOrInside, pathAfterMove, pathOf, placeOfFile, type Place } from './place';
import { prefer, usePreferences, type EditMode } from './preferences';

export type Mode = 'read' | EditMode;

export interface Tab {
  id: string;
  place: Place;
  mode: Mode;
}

/** Where in a note to scroll. Each request is a new object, so asking twice scrolls twice. */
export interface Jump {
  anchor?: string;
  /** Which of several headings with the same text, from 0. */
  occurrence?: number;
  /** Text to find and mark, as from a search result. */
  find?: string;
}

export interface Arrival {
  /** Where typing starts, if not at the top or where it last stopped. */
  atEnd?: boolean;
}

export interface Tabs {
  tabs: Tab[];
  activeId: string;
  closed: Tab[];
  jump?: Jump;
  /** Set, to a new object, when a note is opened to be edited. The editor then takes the focus. */
  arrival?: Arrival;
  /** Counts navigations, each of which adds an entry to the browser's history. */
  visits: number;
}

export interface OpenOptions extends Omit<Jump, 'anchor'>, Arrival {
  newTab?: boolean;
  mode?: Mode;
}

const FIRST_TAB: Tab = { id: 'first', place: HOME, mode: 'read' };
const REMEMBERED_CLOSED = 20;

export const useTabs = create<Tabs>(() => ({ tabs: [FIRST_TAB], activeId: 'first', closed: [], visits: 0 }));

export function activeTab({ tabs, activeId }: Tabs = useTabs.getState()): Tab {
  return tabs.find((tab) => tab.id === activeId) ?? FIRST_TAB;
}

export function activePath(state?: Tabs): string | undefined {
  return pathOf(activeTab(state).place);
}

function visit(change: Partial<Tabs>): void {
  useTabs.setState(({ visits }) => ({ jump: undefined, arrival: undefined, visits: visits + 1, ...change }));
}

function withTab(changed: Tab): Tab[] {
  return useTabs.getState().tabs.map((tab) => (tab.id === changed.id ? changed : tab));
}

export function open(place: Place, { newTab, mode: wanted, atEnd, ...spot }: OpenOptions = {}): void {
  const { tabs } = useTabs.getState();
  const current = activeTab();
  const anchor = place.kind === 'note' ? place.anchor : undefined;
  const jump = anchor || spot.find ? { anchor, ...spot } : undefined;
  const isFirstNote = newTab || current.place.kind !== 'note';
  const mode = wanted ?? ((isFirstNote && usePreferences.getState().defaultMode) || current.mode);
  const arrival = place.kind === 'note' && mode !== 'read' ? { atEnd } : undefined;
  if (arrival) holdKeys();
  if (newTab && (current.place.kind !== 'home' || place.kind === 'home')) {
    const tab = { id: randomId(), place, mode };
    visit({ tabs: tabs.toSpliced(tabs.indexOf(current) + 1, 0, tab), activeId: tab.id, jump, arrival });
  } else {
    visit({ tabs: withTab({ ...current, place, mode }), jump, arrival });
  }
}

export function openFile(path: string, options?: OpenOptions): void {
  open(placeOfFile(path), options);
}

/** Activates the tab that shows a file, or opens one. */
export function showFile(path: string): void {
  const existing = useTabs
    .getState()
    .tabs.find(({ place }) => place.kind !== 'history' && pathOf(place) === path);
  if (existing) activate(existing.id);
  else openFile(path, { newTab: true });
}

/** Opens a view such as the graph or settings, reusing its tab if it has one. */
export function openView(kind: Exclude<Place, { path: string }>['kind']): void {
  const existing = useTabs.getState().tabs.find((tab) => tab.place.kind === kind);
  if (existing) activate(existing.id);
  else open({ kind }, { newTab: true });
}

export function activate(id: string): void {
  if (id !== useTabs.getState().activeId) visit({ activeId: id });
}

export function cycleTabs(step: 1 | -1): void {
  const { tabs } = useTabs.getState();
  const next = tabs.at((tabs.indexOf(activeTab()) + step) % tabs.length);
  if (next) activate(next.id);
}

export function closeTabs(closes: (tab: Tab) => boolean): void {
  const { tabs, closed } = useTabs.getState();
  if (!tabs.some(closes)) return;
  const kept = tabs.filter((tab) => !closes(tab));
  const following = tabs.slice(tabs.indexOf(activeTab())).find((tab) => !closes(tab));
  const next = following ?? kept.at(-1) ?? { ...FIRST_TAB, id: randomId() };
  visit({
    tabs: kept.length > 0 ? kept : [next],
    activeId: next.id,
    closed: [...closed, ...tabs.filter(closes)].slice(-REMEMBERED_CLOSED),
  });
}

export function closeTab(id: string): void {
  closeTabs((tab) => tab.id === id);
}

export function closeTabsAt(path: string): void {
  closeTabs(({ place }) => 'path' in place && isAtOrInside(place.path, path));
}

export function reopenTab(): void {
  const { closed } = useTabs.getState();
  const last = closed.at(-1);
  if (!last) return;
  useTabs.setState({ closed: closed.slice(0, -1) });
  open(last.place, { newTab: true, mode: last.mode });
}

export function moveTab(id: string, index: number): void {
  const { tabs } = useTabs.getState();
  const moved = tabs.filter((tab) => tab.id === id);
  useTabs.setState({ tabs: tabs.filter((tab) => tab.id !== id).toSpliced(index, 0, ...moved) });
}

export function setMode(mode: Mode): void {
  if (mode !== 'read') prefer({ editMode: mode });
  useTabs.setState({ tabs: withTab({ ...activeTab(), mode }), jump: undefined, arrival: undefined });
}

export function toggleEditing(): void {
  setMode(activeTab().mode === 'read' ? usePreferences.getState().editMode : 'read');
}

export function moveTabsWith(from: string, to: string): void {
  function follow(tab: Tab): Tab {
    if (!('path' in tab.place) || !isAtOrInside(tab.place.path, from)) return tab;
    return { ...tab, place: { ...tab.place, path: pathAfterMove(tab.place.path, from, to) } };
  }
  useTabs.setState(({ tabs, closed }) => ({ tabs: tabs.map(follow), closed: closed.map(follow) }));
}
