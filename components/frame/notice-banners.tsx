import { TriangleAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Notice } from '@/lib/shapes/vault';
import { useSession } from '../api/session';
import { readStored, store } from '../api/storage';
import { Banner } from '../ui/banner';
import { Button } from '../ui/button';

/** News of something past can be dismissed. A danger that still holds cannot. */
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
        {at && <Button onClick={() => dismiss(at)}>Dismiss</Button>}
      </Banner>
    ));
}
