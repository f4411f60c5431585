import { isSignedIn, useSession, userKey } from '../api/session';
import { applyEvent, refreshEverything } from './apply-event';
import { openEventStream, type StreamMessage } from './event-stream';
import { leadTabs } from './leadership';

const BLIP_MS = 1500;

/**
 * Applies the vault's changes as they happen. A browser allows only six connections to a server, so one tab
 * opens the event stream and broadcasts its events to the others.
 */
export function followVault(): () => void {
  const channel = new BroadcastChannel(userKey('events'));
  let blip: ReturnType<typeof setTimeout> | undefined;

  function handle(message: StreamMessage): void {
    if ('event' in message) return applyEvent(message.event);
    if (!message.connected) {
      blip ??= setTimeout(() => useSession.setState({ offline: true }), BLIP_MS);
      return;
    }
    // After a disconnection, refresh: the stream replays events, but not the reads and saves that failed.
    if (blip) refreshEverything();
    clearTimeout(blip);
    blip = undefined;
    useSession.setState({ offline: false });
  }

  channel.onmessage = ({ data }: MessageEvent<StreamMessage>) => handle(data);
  const resign = leadTabs(userKey('event-stream'), () =>
    openEventStream((message) => {
      channel.postMessage(message);
      handle(message);
    }),
  );
  const unsubscribe = useSession.subscribe(
    (now, before) => isSignedIn(now) && !isSignedIn(before) && refreshEverything(),
  );
  addEventListener('online', refreshEverything);

  return () => {
    resign();
    unsubscribe();
    channel.close();
    clearTimeout(blip);
    removeEventListener('online', refreshEverything);
  };
}
