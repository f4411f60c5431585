import type { Server, ServerEvent } from '@modelcontextprotocol/server';
import { isTephraError, TephraError } from '../errors';
import { filePathFor, notePathFor } from '../vault/core/check-paths';
import { FILE_LIST, fileTopic, PROMPT_LIST, TAG_LIST, tagTopic } from '../vault/events/watch-topics';
import { type Topic, type TopicWatch, watchTopics } from '../vault/events/watch-topics';
import type { Peer } from './peer';
import { refuseRequest } from './refusal';
import { parseUri } from './resources/uri';
import { logClientError } from './server';

const MOST_SUBSCRIPTIONS = 1000;
const MOST_URI_LENGTH = 4000;

export interface FeedListener {
  onEvent(event: ServerEvent): void;
  /** Called when the client's token expires or is revoked. */
  onEnd(): void;
}

/** One client's subscriptions, whatever the transport. It keeps the vault open until `close`. */
export class ChangeFeed {
  private readonly subscriptions = new Map<string, Promise<() => void>>();

  private constructor(
    private readonly peer: Peer,
    private readonly watch: TopicWatch,
    private readonly listener: FeedListener,
  ) {}

  static async open(peer: Peer, listener: FeedListener): Promise<ChangeFeed> {
    const watch = await watchTopics(peer.services, peer.caller, listener.onEnd);
    try {
      await watch.add(FILE_LIST, () => listener.onEvent({ kind: 'resources_list_changed' }));
      await watch.add(PROMPT_LIST, () => listener.onEvent({ kind: 'prompts_list_changed' }));
    } catch (error) {
      watch.stop();
      throw error;
    }
    return new ChangeFeed(peer, watch, listener);
  }

  /** Events name the URI as the client spelled it. The resource need not exist yet. */
  async subscribe(uri: string): Promise<void> {
    const topic = this.topicOf(uri);
    if (!topic || this.subscriptions.has(uri)) return;
    if (this.subscriptions.size >= MOST_SUBSCRIPTIONS)
      throw new TephraError('too_large', `A client can watch ${MOST_SUBSCRIPTIONS} resources. Watch fewer.`);
    const adding = this.watch.add(topic, () => this.listener.onEvent({ kind: 'resource_updated', uri }));
    this.subscriptions.set(uri, adding);
    await adding.catch((error: unknown) => {
      this.subscriptions.delete(uri);
      throw error;
    });
  }

  /** For `subscriptions/listen`, which cannot reject a single URI. Returns the URIs that are now watched. */
  async subscribeToAll(uris: readonly string[]): Promise<string[]> {
    for (const uri of uris.slice(0, MOST_SUBSCRIPTIONS)) {
      await this.subscribe(uri).catch((error: unknown) => {
        if (!isTephraError(error)) throw error;
      });
    }
    return uris.filter((uri) => this.subscriptions.has(uri));
  }

  async unsubscribe(uri: string): Promise<void> {
    const adding = this.subscriptions.get(uri);
    this.subscriptions.delete(uri);
    (await adding)?.();
  }

  /** Lets a client of the 2025 revisions subscribe. */
  serveSubscriptions(server: Server): void {
    server.setRequestHandler('resources/subscribe', ({ params }) =>
      this.subscribe(params.uri).then(() => ({}), refuseRequest),
    );
    server.setRequestHandler('resources/unsubscribe', ({ params }) =>
      this.unsubscribe(params.uri).then(() => ({}), refuseRequest),
    );
  }

  close(): void {
    this.watch.stop();
  }

  private topicOf(uri: string): Topic | undefined {
    const address = uri.length > MOST_URI_LENGTH ? undefined : parseUri(uri);
    if (!address) return undefined;
    if (address.kind === 'tags') return address.tag === undefined ? TAG_LIST : tagTopic(address.tag);
    const checker = { caller: this.peer.caller, limits: this.peer.services.config.limits };
    return fileTopic((address.kind === 'note' ? notePathFor : filePathFor)(checker, address.path));
  }
}

/** Sends an event to a client over a session or stdio. */
export function announce(server: Server | undefined, event: ServerEvent): void {
  const sending =
    event.kind === 'resource_updated'
      ? server?.sendResourceUpdated({ uri: event.uri })
      : event.kind === 'prompts_list_changed'
        ? server?.sendPromptListChanged()
        : server?.sendResourceListChanged();
  sending?.catch(logClientError);
}
