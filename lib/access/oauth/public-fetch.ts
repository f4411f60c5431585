import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { ClientRequest, IncomingMessage } from 'node:http';
import { get, type RequestOptions } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';

const MOST_BYTES = 16 * 1024;
const PATIENCE_MS = 5000;
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

/** Why a fetch failed. The message is safe to show to whoever supplied the address. */
export class FetchRefusal extends Error {}

export function isPublicAddress(address: string): boolean {
  const parsed = ipaddr.process(address);
  return parsed.range() === 'unicast' && (parsed.kind() === 'ipv4' || parsed.match(GLOBAL_IPV6));
}

/**
 * A DNS lookup that allows only public addresses. The socket uses its result directly, which prevents DNS
 * rebinding.
 */
export function publicLookup(
  resolve = (host: string): Promise<LookupAddress[]> => lookup(host, { all: true }),
): LookupFunction {
  return (host, { all }, done) => {
    // Unknown and private names get the same error, so that nobody can probe for private names.
    const refuse = (): void => done(new FetchRefusal('it has no public address'), '');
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
}

/** Fetches JSON from an untrusted address. Redirects are not followed. */
export async function fetchPublicJson(
  url: URL,
  { send = get, patienceMs = PATIENCE_MS }: Network = {},
): Promise<unknown> {
  // An IP address would skip the lookup, and with it the check.
  if (isIP(url.hostname.replace(/^\[|\]$/g, ''))) throw new FetchRefusal('its host is a number, not a name');
  const signal = AbortSignal.timeout(patienceMs);
  const headers = { Accept: 'application/json', 'User-Agent': 'tephra' };
  const request = send(url, { lookup: publicLookup(), signal, headers, agent: false });
  // An error after the answer has begun also ends the loop below.
  request.on('error', () => undefined);
  try {
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    if (response.statusCode !== 200) throw new FetchRefusal(`it answered ${response.statusCode}`);
    let body = Buffer.alloc(0);
    for await (const chunk of response) {
      body = Buffer.concat([body, chunk as Buffer]);
      if (body.length > MOST_BYTES) throw new FetchRefusal(`it is larger than ${MOST_BYTES} bytes`);
    }
    return JSON.parse(new TextDecoder().decode(body));
  } catch (error) {
    if (error instanceof FetchRefusal) throw error;
    if (signal.aborted) throw new FetchRefusal('it took too long');
    throw new FetchRefusal(error instanceof SyntaxError ? 'it is not JSON' : 'it could not be reached');
  } finally {
    request.destroy();
  }
}
