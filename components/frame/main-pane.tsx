import clsx from 'clsx';
import type { ReactNode } from 'react';
import { BrakeBanners } from '../activity/oversight-links';
import { documentFor } from '../document/documents';
import { NoteView } from '../note/note-view';
import { ErrorBoundary } from '../ui/error-boundary';
import { onDemand } from '../ui/on-demand';
import { SettingsBanners } from '../settings/settings-banners';
import { Loading } from '../ui/states';
import { addressOf, titleOf } from '../workspace/place';
import { usePreferences } from '../workspace/preferences';
import { activeTab, useTabs, type Tab } from '../workspace/tabs';
import { ConnectionBanner } from './connection-banner';
import { Home } from './home';
import { StorageBanner } from './storage-banner';
import { TAB_PANEL_ID, TabStrip } from './tab-strip';
import { UnsavedBanner } from './unsaved-banner';

const FileView = onDemand(
  async () => (await import('../note/file-view')).FileView,
  <Loading label="the file" />,
);
const GlobalGraph = onDemand(
  async () => (await import('../graph/global-graph')).GlobalGraph,
  <Loading label="the graph" />,
);
const PromptsView = onDemand(
  async () => (await import('../prompts/prompts-view')).PromptsView,
  <Loading label="prompts" />,
);
const SettingsView = onDemand(
  async () => (await import('../settings/settings-view')).SettingsView,
  <Loading label="settings" />,
);
const RunList = onDemand(
  async () => (await import('../activity/run-list')).RunList,
  <Loading label="runs" />,
);
const RunView = onDemand(
  async () => (await import('../activity/run-view')).RunView,
  <Loading label="the run" />,
);
const InboxView = onDemand(
  async () => (await import('../inbox/inbox-view')).InboxView,
  <Loading label="the inbox" />,
);
const TrashView = onDemand(
  async () => (await import('../history/trash-view')).TrashView,
  <Loading label="the trash" />,
);
const HistoryView = onDemand(
  async () => (await import('../history/history-view')).HistoryView,
  <Loading label="history" />,
);

function View({ place, mode }: Tab): ReactNode {
  switch (place.kind) {
    case 'note':
      return <NoteView document={documentFor(place.path)} mode={mode} />;
    case 'file':
      return <FileView path={place.path} />;
    case 'graph':
      return <GlobalGraph />;
    case 'prompts':
      return <PromptsView />;
    case 'settings':
      return <SettingsView />;
    case 'activity':
      return place.run ? <RunView id={place.run} /> : <RunList />;
    case 'inbox':
      return <InboxView />;
    case 'trash':
      return <TrashView />;
    case 'history':
      return <HistoryView path={place.path} />;
    case 'home':
      return <Home />;
  }
}

export function MainPane(): ReactNode {
  const tab = useTabs(activeTab);
  const isReadable = usePreferences((preferences) => preferences.readableWidth);
  const { place } = tab;
  // Key by document id, not path, so that a rename does not remount the editor.
  const key = place.kind === 'note' ? documentFor(place.path).id : addressOf(place);
  return (
    <main className={clsx('flex h-full min-w-0 flex-col bg-page', !isReadable && '[--measure:100%]')}>
      <title>{place.kind === 'home' ? 'Tephra' : `${titleOf(place)} · Tephra`}</title>
      <TabStrip />
      <ConnectionBanner />
      <StorageBanner />
      <SettingsBanners />
      <UnsavedBanner />
      <BrakeBanners />
      <div
        id={TAB_PANEL_ID}
        role="tabpanel"
        aria-label={titleOf(place)}
        className="flex min-h-0 flex-1 flex-col"
      >
        <ErrorBoundary key={key}>
          <View {...tab} />
        </ErrorBoundary>
      </div>
    </main>
  );
}
