import { log } from '../../log';
import type { VaultEvent } from '../../shapes/vault';
import type { NumberedEvent, VaultEvents } from '../contract/event-types';
import { outsideLocks } from '../write/lock-holder';
import type { Database } from './database';

const KEPT_EVENTS = 2000;
/** The log is polled, because other processes and threads also write to it and cannot call `deliver` here. */
const POLL_MS = 200;

interface Subscriber {
  last: number;
  listener: (event: NumberedEvent) => void;
}

/** Events are rows, written with the change itself, so none is missed and a listener can resume. */
export class EventLog implements VaultEvents {
  private readonly subscribers = new Set<Subscriber>();
  private poll: NodeJS.Timeout | undefined;

  constructor(private readonly db: Database) {}

  append(event: VaultEvent): void {
    const { id } = this.db.run('INSERT INTO events (event) VALUES (?)', JSON.stringify(event));
    if (id % 100 === 0) this.db.run('DELETE FROM events WHERE id <= ?', id - KEPT_EVENTS);
  }

  async subscribe(listener: Subscriber['listener'], after?: number): Promise<{ last: number; stop(): void }> {
    const { oldest, newest } = this.db.get<{ oldest: number; newest: number }>(
      'SELECT coalesce((SELECT min(id) FROM events), 1) AS oldest, coalesce((SELECT max(id) FROM events), 0) AS newest',
    ) ?? { oldest: 1, newest: 0 };
    const canResume = after !== undefined && after >= oldest - 1 && after <= newest;
    if (after !== undefined && !canResume) listener({ id: newest, event: { type: 'refresh' } });

    const subscriber = { listener, last: canResume ? after : newest };
    this.subscribers.add(subscriber);
    this.poll ??= setInterval(() => this.deliver(), POLL_MS).unref();
    this.deliver();
    return {
      last: subscriber.last,
      stop: () => {
        this.subscribers.delete(subscriber);
        if (this.subscribers.size === 0) this.close();
      },
    };
  }

  /** Never throws: the change is already committed, and a listener's error must not fail it. */
  deliver(): void {
    for (const subscriber of this.subscribers) {
      try {
        const sql = 'SELECT id, event FROM events WHERE id > ? ORDER BY id';
        for (const { id, event } of this.db.all<{ id: number; event: string }>(sql, subscriber.last)) {
          subscriber.last = id;
          outsideLocks(() => subscriber.listener({ id, event: JSON.parse(event) as VaultEvent }));
        }
      } catch (error) {
        log.error({ err: error }, 'An event could not be delivered');
      }
    }
  }

  /** Sends this process's listeners a `refresh` that is not stored, such as when the folder becomes unavailable. */
  askForRefresh(): void {
    for (const { last, listener } of this.subscribers) {
      try {
        outsideLocks(() => listener({ id: last, event: { type: 'refresh' } }));
      } catch (error) {
        log.error({ err: error }, 'An event could not be delivered');
      }
    }
  }

  close(): void {
    this.subscribers.clear();
    clearInterval(this.poll);
    this.poll = undefined;
  }
}
