import { once } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type RequestListener,
  type Server,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { SettingError } from '../config';
import { LOOPBACK_NAMES } from '../config/access';
import { ERROR_STATUS, TephraError } from '../errors';
import { errorCode } from '../store/disk/disk-errors';
import { logRequest } from './request-log';

/** Longer than common proxies keep an idle connection, so that the proxy is the one to close it. */
const KEEP_ALIVE_MS = 75_000;
/** Time for the largest import on a slow line. */
const REQUEST_MS = 3_600_000;
const DISCARD_MS = 10_000;
const SHUTDOWN_PATIENCE_MS = 10_000;

/** Finds paths that Next would answer with a bare 500, or normalise into the path of another file. */
function addressProblem(url: string): string | undefined {
  const path = url.split('?', 1)[0] ?? '';
  try {
    decodeURIComponent(path);
  } catch {
    return 'The path is not percent-encoded correctly. Write "%" as "%25".';
  }
  const isIrregular = /\\|\/\/|\/(\.|%2e){1,2}(\/|$)/i.test(path);
  return isIrregular && path.startsWith('/api/')
    ? 'The path holds "..", an empty name or a backslash. Give it from the vault\'s root.'
    : undefined;
}

function refuse(response: ServerResponse, error: TephraError): void {
  response
    .writeHead(ERROR_STATUS[error.code], { 'Content-Type': 'application/json' })
    .end(JSON.stringify(error));
}

/**
 * Drains the unread body of a refused request, which would block the connection. Closes the connection if that
 * takes long.
 */
function discardRest(request: IncomingMessage): void {
  if (request.complete) return;
  const timer = setTimeout(() => request.complete || request.destroy(), DISCARD_MS).unref();
  request.once('close', () => clearTimeout(timer));
  request.removeAllListeners('data').removeAllListeners('readable');
  // `resume()` alone is not enough: Node pauses the stream again when it sees that its listeners were removed.
  request.on('data', () => undefined).resume();
}

/** Next flushes the headers separately. Delaying that briefly sends them in one packet with the body. */
function sendHeadersWithBody(response: ServerResponse): void {
  const flushHeaders = response.flushHeaders.bind(response);
  response.flushHeaders = (): void => {
    const { socket } = response;
    socket?.cork();
    process.nextTick(() => socket?.uncork());
    flushHeaders();
  };
}

/** On loopback, compressing an API answer takes longer than sending it. Pages and scripts are still compressed. */
function skipNeedlessCompression({ url, headers }: IncomingMessage): void {
  const isLocal = LOOPBACK_NAMES.includes(headers.host?.replace(/:\d+$/, '') ?? '');
  if (isLocal && !headers['x-forwarded-for'] && url?.startsWith('/api/')) delete headers['accept-encoding'];
}

/** The HTTP server in front of Next. It listens before Next loads, so that a port in use is reported at once. */
export class HttpServer {
  private app: RequestListener | undefined;
  private readonly sockets = new Set<Socket>();
  private readonly server: Server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: REQUEST_MS },
    (request, response) => logRequest(request, response, () => this.handle(request, response)),
  ).on('connection', (socket) => this.sockets.add(socket.once('close', () => this.sockets.delete(socket))));

  /** Gives the port, which the system picks if asked for 0. */
  async listen(host: string, port: number): Promise<number> {
    await once(this.server.listen(port, host), 'listening').catch((error: unknown) => {
      throw new SettingError(
        errorCode(error) === 'EADDRINUSE'
          ? `Port ${port} is in use. Stop what is on it, or choose another with --port.`
          : `Cannot listen on ${host}:${port} (${errorCode(error)}). Check --host and --port.`,
      );
    });
    return (this.server.address() as AddressInfo).port;
  }

  serve(app: RequestListener): void {
    this.app = app;
  }

  /** Takes no new requests, and gives those under way some time to finish. */
  async close(): Promise<void> {
    this.app = undefined;
    const closed = once(this.server.close(), 'close');
    // Browsers and fetch open spare connections. Node does not treat those as idle, so close them here.
    for (const socket of this.sockets) if (socket.bytesRead === 0) socket.destroy();
    const sweeper = setInterval(() => this.server.closeIdleConnections(), 20);
    await Promise.race([closed, sleep(SHUTDOWN_PATIENCE_MS, undefined, { ref: false })]);
    clearInterval(sweeper);
    this.server.closeAllConnections();
  }

  private handle(request: IncomingMessage, response: ServerResponse): void {
    response.once('finish', () => discardRest(request));
    sendHeadersWithBody(response);
    skipNeedlessCompression(request);
    const problem = addressProblem(request.url ?? '');
    if (problem) refuse(response, new TephraError('invalid_path', problem));
    else if (this.app) this.app(request, response);
    else refuse(response, new TephraError('busy', 'The server is starting or stopping. Try again shortly.'));
  }
}
