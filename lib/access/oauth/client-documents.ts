import { LRUCache } from 'lru-cache';
import * as z from 'zod';
import { isTephraError, TephraError } from '../../errors';
import { log } from '../../log';
import type { OAuthClient, OAuthStore } from '../../store/accounts/oauth-store';
import { displayName } from '../identity';
import { RateLimit } from '../rate-limit';
import { fetchPublicJson, FetchRefusal } from './public-fetch';

const CACHE_MS = 5 * 60_000;
const BLOCKED_MS = 24 * 3_600_000;
/** How long a copy is kept if nobody allows its client. */
const UNUSED_COPY_MS = 30 * 24 * 3_600_000;
const CACHED_DOCUMENTS = 200;
const FETCHES_A_MINUTE = 20;

const clientDocument = z.object({
  client_id: z.string(),
  client_name: z.string(),
  redirect_uris: z.array(z.string()).min(1),
  token_endpoint_auth_method: z.string().default('none'),
  token_endpoint_auth_methods_supported: z.array(z.string()).default([]),
});

export function isDocumentAddress(clientId: string): boolean {
  return clientId.startsWith('https://');
}

function unusable(why: string): TephraError {
  return new TephraError('invalid_input', `The app's description cannot be used: ${why}.`);
}

function parseDocument(id: string, body: unknown): OAuthClient {
  const { data } = clientDocument.safeParse(body);
  const name = displayName(data?.client_name);
  if (!data || !name) throw unusable('it needs client_id, client_name and redirect_uris');
  if (data.client_id !== id) throw unusable('its client_id is not its own address');
  // ChatGPT prefers a signed assertion, but also lists "none".
  if (![data.token_endpoint_auth_method, ...data.token_endpoint_auth_methods_supported].includes('none'))
    throw unusable('it does not offer the authentication method "none"');
  return { id, name, redirectUris: data.redirect_uris, secretHash: null };
}

/** Client ID Metadata Documents: clients whose id is the address of their own description. */
export class ClientDocuments {
  private readonly cache = new LRUCache<string, OAuthClient>({ max: CACHED_DOCUMENTS, ttl: CACHE_MS });
  private readonly limit = new RateLimit(FETCHES_A_MINUTE, 60, `${FETCHES_A_MINUTE} new apps a minute`);
  private blockedUntil = 0;

  constructor(
    private readonly fetchJson: (url: URL) => Promise<unknown> = fetchPublicJson,
    /** Holds the last good copy of each document. */
    private readonly copies?: OAuthStore,
  ) {}

  /** False for a day after a document could not be had. The server then asks clients to register instead. */
  get canFetch(): boolean {
    return Date.now() >= this.blockedUntil;
  }

  /** Fetches the client's document. Only a signed-in user can cause a fetch, and each has a rate limit. */
  async client(id: string, userId: string): Promise<OAuthClient> {
    const cached = this.cache.get(id);
    if (cached) return cached;

    const isPlain = /^https:\/\/[^/@?#]+\/[^#]+$/.test(id) && id.length <= 1000 && URL.canParse(id);
    if (!isPlain || new URL(id).href !== id) throw unusable('its address must be plain https with a path');
    await this.limit.count(userId);
    const client = await this.fetchClient(id).catch((error: unknown) => this.lastGoodCopy(id, error));
    this.cache.set(id, client);
    return client;
  }

  private async fetchClient(id: string): Promise<OAuthClient> {
    const client = parseDocument(id, await this.fetchJson(new URL(id)));
    await this.copies?.addClient(client, Date.now() + UNUSED_COPY_MS);
    return client;
  }

  private async lastGoodCopy(id: string, error: unknown): Promise<OAuthClient> {
    if (!(error instanceof FetchRefusal && error.isBlocked)) {
      // Its publisher has withdrawn or changed it, so the old copy must not be used later either.
      if (error instanceof FetchRefusal || isTephraError(error, 'invalid_input'))
        await this.copies?.removeClient(id);
      throw error instanceof FetchRefusal ? unusable(error.message) : error;
    }
    const copy = await this.copies?.client(id);
    log.warn(
      { host: new URL(id).host, cause: error.message, hasCopy: Boolean(copy) },
      "An app's description could not be fetched",
    );
    if (copy) return copy;
    this.blockedUntil = Date.now() + BLOCKED_MS;
    throw unusable(
      `${error.message}. Remove the connection in the app and add it again: this server will now ask the app to register instead`,
    );
  }
}
