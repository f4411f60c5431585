import type { VaultEvent } from '@/lib/shapes/vault';
import { isSignedIn, useSession } from '../api/session';
import { checkSignIn } from './watch-sign-in';

export type StreamMessage = { event: VaultEvent } | { connected: boolean };

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 5000;

/** Keeps `/api/events` open. `EventSource` stops after any error status, so this reconnects by itself. */
export function openEventStream(deliver: (message: StreamMessage) => void): () => void {
  let source: EventSource | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let delay = FIRST_RETRY_MS;
  let lastId = '';

  function close(): void {
    clearTimeout(timer);
    source?.close();
  }

  function connect(): void {
    close();
    if (!isSignedIn(useSession.getState())) return;
    source = new EventSource(lastId ? `/api/events?after=${encodeURIComponent(lastId)}` : '/api/events');
    source.onopen = () => {
      delay = FIRST_RETRY_MS;
      deliver({ connected: true });
      // With no event to resume from, anything may have happened before the stream opened.
      if (!lastId) deliver({ event: { type: 'refresh' } });
    };
    source.onmessage = ({ data, lastEventId }: MessageEvent<string>) => {
      lastId = lastEventId;
      deliver({ event: JSON.parse(data) as VaultEvent });
    };
    source.onerror = () => {
      if (source?.readyState === EventSource.CLOSED) void checkSignIn();
      reconnectLater();
    };
  }

  function reconnectLater(): void {
    close();
    deliver({ connected: false });
    timer = setTimeout(connect, delay);
    delay = Math.min(delay * 2, LAST_RETRY_MS);
  }

  connect();
  addEventListener('online', connect);
  addEventListener('offline', reconnectLater);
  const unsubscribe = useSession.subscribe(
    (now, before) => isSignedIn(now) !== isSignedIn(before) && connect(),
  );
  return () => {
    close();
    unsubscribe();
    removeEventListener('online', connect);
    removeEventListener('offline', reconnectLater);
  };
}
