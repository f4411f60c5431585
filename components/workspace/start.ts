import { queryClient, treeQuery } from '../api/queries';
import { useSession, type User } from '../api/session';
import { vaultIndex } from '../api/vault-index';
import { readActiveNote } from '../document/documents';
import { keepDocumentsSafe } from '../document/safekeeping';
import { followVault } from '../live/follow-vault';
import { watchSignIn } from '../live/watch-sign-in';
import { followHistory, restoreTabs } from './history';
import { usePanes } from './panes';
import { loadPreferences, usePreferences } from './preferences';
import { activeTab, openFile, useTabs } from './tabs';

const WELCOME_NOTE = 'Welcome.md';

/** Loads this user's state from browser storage, and starts the listeners that outlive any one view. */
export function startWorkspace(user: User): () => void {
  loadUser(user);
  const closeDrawer = useTabs.subscribe((state, before) => {
    if (state.visits !== before.visits) usePanes.setState({ drawer: undefined });
  });
  const stops = [
    readActiveNote(),
    followHistory(),
    watchSignIn(),
    followVault(),
    keepDocumentsSafe(),
    closeDrawer,
  ];
  return () => stops.forEach((stop) => stop());
}

function loadUser(user: User): void {
  useSession.setState({ user });
  loadPreferences();
  restoreTabs();
  if (usePreferences.getState().recentFiles.length === 0) void greet();
}

/** Opens the welcome note on a first visit. */
async function greet(): Promise<void> {
  const { visits } = useTabs.getState();
  await queryClient.prefetchQuery(treeQuery);
  const isUntouched = useTabs.getState().visits === visits && activeTab().place.kind === 'home';
  if (isUntouched && vaultIndex().find(WELCOME_NOTE)) openFile(WELCOME_NOTE);
}
