import { useSession, type User } from '../api/session';
import { keepDocumentsSafe } from '../document/safekeeping';
import { followVault } from '../live/follow-vault';
import { watchSignIn } from '../live/watch-sign-in';
import { followHistory, restoreTabs } from './history';
import { usePanes } from './panes';
import { loadPreferences } from './preferences';
import { useTabs } from './tabs';

/** Loads what this user left in the browser and starts everything that outlives a single view. */
export function startWorkspace(user: User): () => void {
  loadUser(user);
  const closeDrawer = useTabs.subscribe((state, before) => {
    if (state.visits !== before.visits) usePanes.setState({ drawer: undefined });
  });
  const stops = [followHistory(), watchSignIn(), followVault(), keepDocumentsSafe(), closeDrawer];
  return () => stops.forEach((stop) => stop());
}

function loadUser(user: User): void {
  useSession.setState({ user });
  loadPreferences();
  restoreTabs();
}
