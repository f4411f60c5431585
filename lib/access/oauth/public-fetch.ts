import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { Agent, ClientRequest, IncomingMessage } from 'node:http';
import { get, type RequestOptions } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { HttpsProxyAgent } from 'https-proxy-agent';
import ipaddr from 'ipaddr.js';

const MOST_BYTES = 16 * 1024;
const PATIENCE_MS = 5000;
const GONE = [404, 410];
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

/** Why a fetch failed. The message is safe to show to whoever supplied the address. */
export class FetchRefusal extends Error {
  constructor(
    message: string,
    /** The site or the network is in the way. Otherwise the address or its content is wrong. */
    readonly isBlocked = false,
  ) {
    super(message);
  }
}

type Resolve = (host: string) => Promise<LookupAddress[]>;

const resolveByDns: Resolve = (host) => lookup(host, { all: true });
const noPublicAddress = (): FetchRefusal => new FetchRefusal('it has no public address', true);

export function isPublicAddress(address: string): boolean {
  const parsed = ipaddr.process(address);
  return parsed.range() === 'unicast' && (parsed.kind() === 'ipv4' || parsed.match(GLOBAL_IPV6));
}

/**
 * A DNS lookup that allows only public addresses. The socket uses its result directly, which prevents DNS
 * rebinding.
 */
export function publicLookup(resolve = resolveByDns): LookupFunction {
  return (host, { all }, done) => {
    // Unknown and private names get the same error, so that nobody can probe for private names.
    const refuse = (): void => done(noPublicAddress(), '');
    resolve(host).then((found) => {
      const [first] = found;
      if (!first || !found.every(({ address }) => isPublicAddress(address))) refuse();
      else done(null, all ? found : first.address, first.family);
    }, refuse);
  };
}

interface Network {
  send?: (url: URL, options: RequestOptions) => ClientRequest;
  patienceMs?: number;
  proxy?: string;
  resolve?: Resolve;
}

/**
 * A proxy looks the name up itself, and a network that needs one may have no outside DNS. So only a name that
 * is known here to be private is refused, and the rest is left to the proxy.
 */
async function proxyAgent(proxy: string, url: URL, resolve: Resolve, signal: AbortSignal): Promise<Agent> {
  const found = await resolve(url.hostname).catch(() => []);
  const isInternalName =
    !/\.[^.]/.test(url.hostname) || /\.(?:internal|local|localhost)\.?$/.test(url.hostname);
  if (isInternalName || !found.every(({ address }) => isPublicAddress(address))) throw noPublicAddress();
  if (url.port !== '') throw new FetchRefusal('only port 443 is reached through the proxy');
  return new HttpsProxyAgent(proxy, { signal });
}

/** Fetches JSON from an untrusted address. Redirects are not followed. */
export async function fetchPublicJson(
  url: URL,
  { send = get, patienceMs = PATIENCE_MS, proxy, resolve = resolveByDns }: Network = {},
): Promise<unknown> {
  // An IP address would skip the lookup, and with it the check.
  if (isIP(url.hostname.replace(/^\[|\]$/g, ''))) throw new FetchRefusal('its host is a number, not a name');
  const signal = AbortSignal.timeout(patienceMs);
  const headers = { Accept: 'application/json', 'User-Agent': 'tephra' };
  const agent = proxy !== undefined && (await proxyAgent(proxy, url, resolve, signal));
  const request = send(url, { lookup: publicLookup(resolve), signal, headers, agent });
  // An error after the answer has begun also ends the loop below.
  request.on('error', () => undefined);
  try {
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const { statusCode = 0 } = response;
    if (statusCode !== 200) throw new FetchRefusal(`it answered ${statusCode}`, !GONE.includes(statusCode));
    let body = Buffer.alloc(0);
    for await (const chunk of response) {
      body = Buffer.concat([body, chunk as Buffer]);
      if (body.length > MOST_BYTES) throw new FetchRefusal(`it is larger than ${MOST_BYTES} bytes`);
    }
    return JSON.parse(new TextDecoder().decode(body));
  } catch (error) {
    if (error instanceof FetchRefusal) throw error;
    if (signal.aborted) throw new FetchRefusal('it took too long', true);
    // A page that is not JSON is usually a firewall's challenge.
    throw new FetchRefusal(error instanceof SyntaxError ? 'it is not JSON' : 'it could not be reached', true);
  } finally {
    request.destroy();
  }
}
