import type { EventStore, JSONRPCMessage } from '@modelcontextprotocol/server';
import { jsonBytes } from '../../vault/core/paging';

const MOST_EVENTS = 500;
const MOST_BYTES = 512 * 1024;

interface StoredEvent {
  number: number;
  stream: string;
  message: JSONRPCMessage;
  bytes: number;
}

/**
 * A session's latest messages, for `Last-Event-ID`. An id includes its stream, so it still works after its event
 * is dropped.
 */
export class ReplayLog implements EventStore {
  private readonly events: StoredEvent[] = [];
  private count = 0;
  private bytes = 0;

  async storeEvent(stream: string, message: JSONRPCMessage): Promise<string> {
    const event = { number: ++this.count, stream, message, bytes: jsonBytes(message) };
    // The SDK stores an empty message just to get an id to open a stream with.
    if ('jsonrpc' in message) {
      this.events.push(event);
      this.bytes += event.bytes;
    }
    while (this.events.length > MOST_EVENTS || (this.bytes > MOST_BYTES && this.events.length > 1))
      this.bytes -= this.events.shift()?.bytes ?? 0;
    return `${stream}_${event.number}`;
  }

  async replayEventsAfter(
    lastEventId: string,
    { send }: { send: (eventId: string, message: JSONRPCMessage) => Promise<void> },
  ): Promise<string> {
    const [, stream = '', last = ''] = /^(.*)_(\d+)$/.exec(lastEventId) ?? [];
    // Search again each time, since more events may be stored while one is being sent.
    for (let after = Number(last); ;) {
      const next = this.events.find((event) => event.stream === stream && event.number > after);
      if (!next) return stream;
      after = next.number;
      await send(`${stream}_${after}`, next.message);
    }
  }
}
