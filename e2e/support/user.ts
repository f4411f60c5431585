import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

export interface RequestOptions {
  json?: unknown;
  body?: BodyInit;
  headers?: Record<string, string>;
}

/** Calls the REST API with fixed credentials. */
export class Api {
  constructor(
    readonly url: string,
    readonly headers: Record<string, string> = {},
  ) {}

  fetch(method: string, path: string, { json, body, headers }: RequestOptions = {}) {
    return fetch(this.url + path, {
      method,
      body: json === undefined ? body : JSON.stringify(json),
      headers: {
        ...(json !== undefined && { 'Content-Type': 'application/json' }),
        ...this.headers,
        ...headers,
      },
      redirect: 'manual',
      duplex: 'half',
    } as RequestInit);
  }

  /** The status, headers and parsed body, whatever the outcome. */
  async request(method: string, path: string, options?: RequestOptions) {
    const response = await this.fetch(method, path, options);
    const text = await response.text();
    const isJson = text && response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  /** The body of an answer that must succeed. */
  async ok(method: string, path: string, json?: unknown) {
    const { status, body } = await this.request(method, path, { json });
    if (status >= 300) throw new Error(`${method} ${path} gave ${status}: ${JSON.stringify(body)}`);
    return body;
  }
}

/** An agent: the official client, connected with a token. */
export class Agent {
  readonly client = new Client({ name: 'test-agent', version: '1' });
  readonly api: Api;

  constructor(
    readonly url: string,
    readonly token: string,
    readonly tokenId: string,
  ) {
    this.api = new Api(url, { Authorization: `Bearer ${token}` });
  }

  async connect() {
    const requestInit = { headers: this.api.headers };
    await this.client.connect(
      new StreamableHTTPClientTransport(new URL('/api/mcp', this.url), { requestInit }),
    );
    // From here on the client checks each result against its tool's output schema.
    await this.client.listTools();
    return this;
  }

  /** A tool's structured result, or the `{error, message}` of its refusal. */
  async attempt(name: string, args: Record<string, unknown> = {}) {
    const result = await this.client.callTool({ name, arguments: args });
    const [first] = result.content as { text: string }[];
    return JSON.parse(
      result.isError ? first.text : JSON.stringify(result.structuredContent ?? { content: result.content }),
    );
  }

  async call(name: string, args?: Record<string, unknown>) {
    const result = await this.attempt(name, args);
    if (result.error) throw new Error(`${name} was refused: ${JSON.stringify(result)}`);
    return result;
  }
}

export async function signInWith(link: string, url = new URL(link).origin) {
  const { pathname, search } = new URL(link);
  const response = await fetch(url + pathname + search, { redirect: 'manual' });
  const cookies = response.headers.getSetCookie().map((cookie) => cookie.split(';')[0]);
  return new Api(url, { Cookie: cookies.join('; '), Origin: new URL(link).origin });
}

interface RunningServer {
  url: string;
  port: string;
  cli(...args: string[]): Promise<string>;
}

export class User {
  private session: Promise<Api> | undefined;
  private indexing: Promise<void> | undefined;

  constructor(
    readonly server: RunningServer,
    readonly name: string,
    /** The vault on disk. */
    readonly folder: string,
  ) {}

  signInLink() {
    return this.server.cli('login', '--user', this.name, '--port', this.server.port);
  }

  /** The REST API, as the person signed in with a cookie. */
  person() {
    return (this.session ??= this.signInLink().then((link) => signInWith(link, this.server.url)));
  }

  /** Lists wait only briefly for a vault's first index, which a busy machine can outlast. */
  indexed() {
    return (this.indexing ??= this.person().then(async (person) => {
      while ((await person.ok('GET', '/api/index/health')).indexing) await sleep(20);
    }));
  }

  async agent(
    request: { name?: string; access?: string; folders?: string[]; days?: number; policy?: object } = {},
  ) {
    await this.indexed();
    const { token, id } = await (await this.person()).ok('POST', '/api/tokens', request);
    return new Agent(this.server.url, token, id).connect();
  }
}
