import { userKey } from '../api/session';
import { readStored, store } from '../api/storage';
import { takeReturnAddress } from '../signin/return-address';
import { addressOf, pathOf, placeAt, type Place } from './place';
import { prefer, usePreferences } from './preferences';
import { activePath, activeTab, open, useTabs, type Tabs } from './tabs';

const REMEMBERED_FILES = 30;

/** Restores the tabs of the last visit, and activates the one that the URL names. */
export function restoreTabs(): void {
  const saved = readStored<Pick<Tabs, 'tabs' | 'activeId'>>(userKey('tabs'));
  if (saved) useTabs.setState(saved);
  const returning = takeReturnAddress();
  // If the user signed in during an OAuth request, return to that request.
  if (returning?.pathname === '/oauth/authorize') location.replace(returning.pathname + returning.search);
  const wanted = placeAt(location.pathname === '/' && returning ? returning : location);
  if (wanted.kind === 'home') return;

  const shows = (place: Place): boolean => place.kind === wanted.kind && pathOf(place) === pathOf(wanted);
  const existing = [activeTab(), ...useTabs.getState().tabs].find((tab) => shows(tab.place));
  if (existing) useTabs.setState({ activeId: existing.id });
  open(wanted, existing ? {} : { newTab: true, mode: usePreferences.getState().defaultMode || 'read' });
}

function remember(state: Tabs): void {
  store(userKey('tabs'), { tabs: state.tabs, activeId: state.activeId });
  const path = activePath(state);
  const { recentFiles } = usePreferences.getState();
  if (path && path !== recentFiles[0]) {
    prefer({ recentFiles: [...new Set([path, ...recentFiles])].slice(0, REMEMBERED_FILES) });
  }
}

/** Keeps the address bar and the active tab in step, both ways. */
export function followHistory(): () => void {
  let travelling = false;

  function record(state: Tabs, isStep: boolean): void {
    remember(state);
    if (travelling) return;
    const address = addressOf(activeTab(state).place);
    const moved = address !== location.pathname + location.hash;
    // Keep Next's fields in the state: it reloads the page on going back to an entry without them.
    const entry = { ...(history.state as object | null), tab: state.activeId };
    history[isStep && moved ? 'pushState' : 'replaceState'](entry, '', address);
  }

  function travel(event: PopStateEvent): void {
    // Hide the event from Next's router, which has nothing to render and might request the page again.
    event.stopImmediatePropagation();
    const id = (event.state as { tab?: string } | null)?.tab;
    travelling = true;
    if (useTabs.getState().tabs.some((tab) => tab.id === id)) useTabs.setState({ activeId: id });
    open(placeAt(location));
    travelling = false;
  }

  record(useTabs.getState(), false);
  const unsubscribe = useTabs.subscribe((state, before) => record(state, state.visits !== before.visits));
  addEventListener('popstate', travel, true);
  return () => {
    unsubscribe();
    removeEventListener('popstate', travel, true);
  };
}
