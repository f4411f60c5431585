import { type JSONRPCMessage, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { log } from '../../log';
import { abbreviate } from '../../markdown/text';
import { isRecord } from '../../vault/core/arguments';
import { asRequestId, type Glance, glanceAt } from './messages';
import type { StdioWire } from './stdio-wire';

const INTERNAL_ERROR = -32603;

type RpcError = { code: number; message: string };

/** The status and body of an HTTP answer that the SDK turned into an error. */
function answerIn(error: unknown): { status?: unknown; text?: unknown } {
  return isRecord(error) && isRecord(error.data) ? error.data : {};
}

function parseBody(text: unknown): Record<string, unknown> {
  try {
    const body: unknown = JSON.parse(String(text));
    return isRecord(body) ? body : {};
  } catch {
    return {};
  }
}

/** Prefers the server's own message, since that says what to do. */
function explain(error: unknown, { origin }: URL): RpcError {
  const { status, text } = answerIn(error);
  const body = parseBody(text);
  if (isRecord(body.error) && typeof body.error.code === 'number') return body.error as RpcError;
  const cause = error instanceof Error && error.cause instanceof Error ? error.cause : (error as Error);
  const message =
    typeof body.message === 'string'
      ? `${origin} refused: ${body.message}`
      : status
        ? `${origin} answered with status ${String(status)}. Check --url.`
        : `${origin} cannot be reached (${abbreviate(cause.message, 200)}). Check --url, and that the server is running.`;
  return { code: INTERNAL_ERROR, message };
}

/** Passes messages between standard input and output and a remote server, whatever their revision. */
class Bridge {
  private remote: StreamableHTTPClientTransport;
  private readonly calls = new Map<Glance['id'], { method: unknown; stop: AbortController }>();
  /** Messages after `initialize` wait for its answer, which names the session and the revision. */
  private handshake: Promise<void> | undefined;
  private endHandshake: (() => void) | undefined;

  constructor(
    private readonly wire: StdioWire,
    private readonly url: URL,
    private readonly token: string | undefined,
  ) {
    this.remote = this.connect();
  }

  async toServer(message: JSONRPCMessage): Promise<void> {
    const { id, method, params } = glanceAt(message);
    const stop = new AbortController();
    if (id !== undefined && method) this.calls.set(id, { method, stop });
    if (method === 'initialize') this.handshake = new Promise((resolve) => (this.endHandshake = resolve));
    else await this.handshake;

    if (method === 'notifications/cancelled') {
      const cancelled = asRequestId(params.requestId);
      this.calls.get(cancelled)?.stop.abort();
      this.calls.delete(cancelled);
      // In the 2026 revision, closing the request cancels it, so no notification is sent.
      if (!this.handshake) return;
    }
    const broken = {
      code: INTERNAL_ERROR,
      message: `The connection to ${this.url.origin} ended before its answer.`,
    };
    const options = { requestSignal: stop.signal, onRequestStreamEnd: () => this.fail(id, broken) };
    const { remote } = this;
    try {
      await remote.send(message, options).catch((error: unknown) => {
        if (answerIn(error).status !== 404 || remote.sessionId === undefined) throw error;
        if (remote === this.remote) this.leaveSession();
        return this.remote.send(message, options);
      });
    } catch (error) {
      if (!stop.signal.aborted) this.fail(id, explain(error, this.url));
    }
  }

  async close(): Promise<void> {
    await this.remote.terminateSession().catch(() => undefined);
    await this.remote.close();
  }

  private connect(protocolVersion?: string): StreamableHTTPClientTransport {
    const headers: Record<string, string> = this.token ? { Authorization: `Bearer ${this.token}` } : {};
    const remote = new StreamableHTTPClientTransport(this.url, { requestInit: { headers }, protocolVersion });
    remote.onmessage = (message) => this.toClient(message);
    void remote.start();
    return remote;
  }

  /** A stdio client cannot be told to initialize again, so go on without a session, which the server allows. */
  private leaveSession(): void {
    log.warn('The server ended the session. Calls go on without one, and without notice of changes.');
    const ended = this.remote;
    this.remote = this.connect(ended.protocolVersion);
  }

  private toClient(message: JSONRPCMessage): void {
    if (!('method' in message)) {
      const call = this.calls.get(message.id);
      if (!call) return;
      this.calls.delete(message.id);
      if (call.method === 'initialize') {
        if ('result' in message) this.remote.setProtocolVersion(String(message.result.protocolVersion));
        this.endHandshake?.();
      }
    }
    this.wire.send(message).catch(() => undefined);
  }

  private fail(id: Glance['id'], error: RpcError): void {
    if (id === undefined || !this.calls.has(id)) return;
    log.warn(error.message);
    this.toClient({ jsonrpc: '2.0', id, error });
  }
}

export async function bridgeOverStdio(wire: StdioWire, url: URL, token: string | undefined): Promise<void> {
  const bridge = new Bridge(wire, url, token);
  wire.onmessage = (message) => void bridge.toServer(message);
  await wire.start();
  wire.read();
  await wire.closed;
  await bridge.close();
}
