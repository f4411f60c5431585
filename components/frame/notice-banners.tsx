import { TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { EmptyingConfirmed, Notice } from '@/lib/shapes/vault';
import { refetch } from '../api/queries';
import { request } from '../api/request';
import { useSession } from '../api/session';
import { readStored, store } from '../api/storage';
import { Banner } from '../ui/banner';
import { Button } from '../ui/button';
import { counted } from '../ui/format';
import { attempt, toast } from '../ui/toasts';
import { ask } from '../workspace/overlays';

function askIfEmptied(): void {
  ask({
    title: 'Did you empty the vault’s folder?',
    text: 'The files that are gone will be recorded as deleted. Notes go to the trash, and the next backup or mirror no longer holds them. If a drive is only unplugged, cancel and plug it in.',
    action: 'Record as deleted',
    danger: true,
    onConfirm: () =>
      attempt(async () => {
        const { deleted_count } = await request<EmptyingConfirmed>('POST', '/api/vault/confirm-empty');
        toast(`Recorded ${counted(deleted_count, 'file')} as deleted.`);
        await refetch();
      }),
  });
}

/** A notice of a past event can be dismissed. A notice of an ongoing problem cannot. */
export function NoticeBanners({ notices }: { notices: Notice[] }): ReactNode {
  const key = `tephra:${useSession((session) => session.user.id)}:dismissed-notice`;
  const [dismissed, setDismissed] = useState(() => readStored<string>(key));
  function dismiss(at: string): void {
    store(key, at);
    setDismissed(at);
  }
  return notices
    .filter(({ at }) => !at || at !== dismissed)
    .map(({ code, message, at }) => (
      <Banner key={code} icon={TriangleAlert} text={message}>
        {code === 'folder_unavailable' && <Button onClick={askIfEmptied}>I emptied it…</Button>}
        {at && <Button onClick={() => dismiss(at)}>Dismiss</Button>}
      </Banner>
    ));
}
