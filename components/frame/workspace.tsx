'use client';

import { QueryClientProvider } from '@tanstack/react-query';
import { useEffect, type ReactNode } from 'react';
import { queryClient } from '../api/queries';
import { useSession, type User } from '../api/session';
import { useVaultIndex } from '../api/vault-index';
import { LinkPreview } from '../markdown/link-preview';
import { Logo } from '../ui/logo';
import { onDemand } from '../ui/on-demand';
import { Toaster } from '../ui/toaster';
import { useOverlay } from '../workspace/overlays';
import { startWorkspace } from '../workspace/start';
import { Frame } from './frame';
import { ImportProgress } from './import-progress';
import { listenToPage } from './page-events';

const OverlayView = onDemand(async () => (await import('./overlay-view')).OverlayView);
const PRELOAD_AFTER_MS = 1500;

function Overlays(): ReactNode {
  const { overlay } = useOverlay();
  const hasIndex = useVaultIndex() !== undefined;
  // Preload once the file list has arrived, so that keys typed right after Mod+O are not lost.
  useEffect(() => {
    if (!hasIndex) return;
    const timer = setTimeout(OverlayView.preload, PRELOAD_AFTER_MS);
    return () => clearTimeout(timer);
  }, [hasIndex]);
  return overlay && <OverlayView overlay={overlay} />;
}

/** The whole signed-in app. It draws only in the browser, which holds the tabs, drafts and preferences. */
export function Workspace({ user: { id, name } }: { user: User }): ReactNode {
  const isStarted = useSession((session) => session.user.id === id);
  useEffect(() => startWorkspace({ id, name }), [id, name]);
  useEffect(() => listenToPage(), []);

  if (!isStarted) {
    return (
      <div role="status" aria-label="Loading Tephra" className="grid h-dvh animate-appear place-items-center">
        <title>Tephra</title>
        <Logo className="size-12" />
      </div>
    );
  }
  return (
    <QueryClientProvider client={queryClient}>
      <Frame />
      <LinkPreview />
      <Overlays />
      <Toaster>
        <ImportProgress />
      </Toaster>
    </QueryClientProvider>
  );
}
