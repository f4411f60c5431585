import type { Server, Transport } from '@modelcontextprotocol/server';
import { perProcess } from '../../per-process';
import { announce, ChangeFeed } from '../change-feed';
import { instructionsFor } from '../instructions';
import { ownerOf, type Peer } from '../peer';
import { createServer, logClientError } from '../server';
import type { Exchange } from './exchange';
import { rpcError } from './messages';

const MOST_SESSIONS_A_TOKEN = 16;
const SESSION_NOT_FOUND = -32001;

/** In order of last use. */
const sessions = perProcess('mcp-sessions', () => new Map<string, Session>());

/** The state of a 2024 or 2025 client between requests. It ends when it is idle for long, or when its token ends. */
export class Session {
  readonly owner: string;
  private server: Server | undefined;
  private feed: ChangeFeed | undefined;
  private expiry: NodeJS.Timeout | undefined;
  private holds = 0;

  private constructor(
    readonly id: string,
    private readonly peer: Peer,
    readonly serve: (exchange: Exchange) => Promise<Response>,
  ) {
    this.owner = ownerOf(peer.caller);
  }

  /** Returns `undefined` if the server is full. To make room, only the same token's sessions are closed. */
  static async open(
    id: string,
    peer: Peer,
    transport: Transport,
    serve: Session['serve'],
  ): Promise<Session | undefined> {
    const session = new Session(id, peer, serve);
    const own = [...sessions.values()].filter(({ owner }) => owner === session.owner);
    if (own.length >= MOST_SESSIONS_A_TOKEN) (own.find(({ holds }) => holds === 0) ?? own[0])?.close();
    if (sessions.size >= peer.services.config.mcp.maxSessions) return undefined;
    sessions.set(id, session);
    const release = session.hold();
    try {
      await session.connect(transport);
      return session;
    } catch (error) {
      session.close();
      throw error;
    } finally {
      release();
    }
  }

  /** Another token's session gets the same answer as an unknown one. */
  static async resume(id: string, exchange: Exchange): Promise<Response> {
    const session = sessions.get(id);
    if (session?.owner !== ownerOf(exchange.peer.caller))
      return rpcError(404, SESSION_NOT_FOUND, 'Session not found. Initialize again.', exchange.message.id);
    sessions.delete(id);
    sessions.set(id, session);
    session.peer.caller = exchange.peer.caller;
    return session.serve(exchange);
  }

  /** Keeps the session from expiring until the returned function is called. */
  hold(): () => void {
    clearTimeout(this.expiry);
    this.holds += 1;
    return () => {
      if (--this.holds > 0 || !sessions.has(this.id)) return;
      this.expiry = setTimeout(
        () => this.close(),
        this.peer.services.config.mcp.sessionSeconds * 1000,
      ).unref();
    };
  }

  close(): void {
    const { feed, server } = this;
    this.feed = this.server = undefined;
    sessions.delete(this.id);
    clearTimeout(this.expiry);
    feed?.close();
    server?.close().catch(logClientError);
  }

  private async connect(transport: Transport): Promise<void> {
    const { peer } = this;
    const notifies = !peer.services.config.mcp.jsonOnly;
    const server = createServer(peer, { notifies, instructions: await instructionsFor(peer) });
    this.server = server;
    server.onclose = () => this.close();
    if (notifies) {
      this.feed = await ChangeFeed.open(peer, {
        onEvent: (event) => announce(this.server, event),
        onEnd: () => this.close(),
      });
      this.feed.serveSubscriptions(server);
    }
    await server.connect(transport);
    // The session may have been closed meanwhile to make room for another.
    if (!sessions.has(this.id)) this.close();
  }
}
