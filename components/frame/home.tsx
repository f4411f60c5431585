import type { ReactNode } from 'react';
import { folderOf } from '@/lib/markdown/paths';
import { useVaultIndex } from '../api/vault-index';
import { COMMANDS } from '../commands/commands';
import { hintFor } from '../commands/hotkeys';
import { FileLink } from '../ui/file-link';
import { Logo } from '../ui/logo';
import { displayName } from '../workspace/place';
import { usePreferences } from '../workspace/preferences';
import { openView } from '../workspace/tabs';

const STARTERS = ['new-note', 'quick-switcher', 'search', 'daily-note', 'palette'];
const RECENT = 6;
const ROW = 'flex h-9 w-full items-center justify-between gap-4 rounded-md px-2.5 text-sm hover:bg-hover';

/** What an empty tab shows. */
export function Home(): ReactNode {
  const index = useVaultIndex();
  const recent = usePreferences((preferences) => preferences.recentFiles)
    .filter((path) => index?.find(path))
    .slice(0, RECENT);
  const starters = STARTERS.flatMap((id) => COMMANDS.filter((command) => command.id === id));

  return (
    <div className="note-scroller flex">
      <div className="m-auto w-full max-w-sm px-4 py-10">
        <h1 className="mb-5 flex items-center gap-3 px-2.5 text-xl font-semibold tracking-tight">
          <Logo className="size-8" /> Tephra
        </h1>
        {starters.map(({ id, label, run }) => (
          <button key={label} type="button" className={ROW} onClick={run}>
            {label} <kbd className="empty:hidden pointer-coarse:hidden">{hintFor(id)}</kbd>
          </button>
        ))}
        <button type="button" className={ROW} onClick={() => openView('settings')}>
          Connect an agent
        </button>
        <button type="button" className={ROW} onClick={() => openView('prompts')}>
          Prompts for agents
        </button>
        {recent.length > 0 && (
          <nav aria-label="Recent" className="mt-6">
            <h2 className="pane-heading px-2.5">Recent</h2>
            {recent.map((path) => (
              <FileLink key={path} path={path} className={ROW}>
                <span className="truncate">{displayName(path)}</span>
                <span className="shrink-1000 truncate text-xs text-muted">{folderOf(path)}</span>
              </FileLink>
            ))}
          </nav>
        )}
      </div>
    </div>
  );
}
