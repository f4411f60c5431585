import { createServer, get, type RequestListener } from 'node:http';
import { describe, expect, it, vi } from 'vitest';
import { listenOnLoopback } from '@/e2e/support/loopback';
import { OAuthApp } from '@/e2e/support/oauth-app';
import { openVault } from '@/e2e/support/open-vault';
import { Api } from '@/e2e/support/user';
import { callerForToken } from '../bearer';
import { issueCode, readAuthorizationRequest } from './authorization';
import { ClientDocuments } from './client-documents';
import { serverMetadata } from './metadata';
import { fetchPublicJson, FetchRefusal, isPublicAddress, publicLookup } from './public-fetch';
import { exchange } from './token-endpoint';

const ID = 'https://app.test/client.json';
const DOCUMENT = { client_id: ID, client_name: 'App', redirect_uris: ['https://app.test/callback'] };

describe('the address guard', () => {
  it.each([
    ...[
      '127.0.0.1',
      '0.0.0.0',
      '10.1.2.3',
      '172.16.0.1',
      '192.168.1.1',
      '169.254.1.1',
      '100.64.0.1',
      '224.0.0.1',
    ],
    ...['::1', '::', 'fe80::1', 'fd00::1', '::ffff:10.0.0.1', '64:ff9b::a00:1', '2002:a00:1::', '::a00:1'],
  ])('knows that %s is not public', (address) => expect(isPublicAddress(address)).toBe(false));

  function lookUp(addresses: string[]) {
    const lookup = publicLookup(async () => addresses.map((address) => ({ address, family: 4 })));
    return new Promise((resolve) =>
      lookup('app.test', {}, (error, address) => resolve(error?.message ?? address)),
    );
  }

  it('lets a name through only if all its addresses are public', async () => {
    expect(await lookUp(['93.184.216.34', '2606:2800::1'])).toBe('93.184.216.34');
    expect(await lookUp(['93.184.216.34', '10.0.0.1'])).toBe('it has no public address');
    expect(await lookUp([])).toBe('it has no public address');
  });

  it.each(['10.0.0.1', '[::1]', '0x7f.1', '2130706433'])(
    'sends nothing to the literal host %s',
    async (host) => {
      const send = vi.fn();
      await expect(fetchPublicJson(new URL(`https://${host}/c`), { send })).rejects.toThrow('is a number');
      expect(send).not.toHaveBeenCalled();
    },
  );
});

describe('a fetch', () => {
  /** Sent to the test's own server, whatever it names. */
  async function fetchFrom(answer: RequestListener, patienceMs = 60_000) {
    const url = await listenOnLoopback(createServer(answer));
    return fetchPublicJson(new URL(ID), {
      patienceMs,
      send(_, { lookup, ...options }) {
        expect(lookup).toBeTypeOf('function');
        return get(url, options);
      },
    });
  }

  it('reads JSON', async () => {
    expect(await fetchFrom((_, response) => response.end(JSON.stringify(DOCUMENT)))).toEqual(DOCUMENT);
  });

  it.each<[string, RequestListener, number?]>([
    ['it answered 302', (_, response) => response.writeHead(302, { Location: '/next' }).end()],
    ['it is larger than', (_, response) => response.write(' '.repeat(20_000))],
    ['it is not JSON', (_, response) => response.end('<html>')],
    ['it took too long', (_, response) => response.write('{'), 100],
  ])('gives up when %s', async (why, answer, patienceMs) => {
    await expect(fetchFrom(answer, patienceMs)).rejects.toThrow(why);
  });

  it.each([
    [403, true],
    [503, true],
    [404, false],
  ])('tells from a %i whether it is blocked', async (status, isBlocked) => {
    await expect(fetchFrom((_, response) => response.writeHead(status).end())).rejects.toMatchObject({
      isBlocked,
    });
  });
});

describe('a proxy', () => {
  /** A proxy that answers as the site would. The request inside its tunnel is sent without TLS. */
  async function fetchThroughProxy(id: string, addresses: string[] | 'no DNS') {
    const tunnels: string[] = [];
    const site = createServer((_, response) => response.end(JSON.stringify(DOCUMENT)));
    const proxy = createServer().on('connect', ({ url, headers }, socket) => {
      tunnels.push(`${url} ${atob(headers['proxy-authorization'].split(' ')[1])}`);
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      site.emit('connection', socket);
    });
    const result = await fetchPublicJson(new URL(id), {
      proxy: (await listenOnLoopback(proxy)).replace('//', '//ada:word@'),
      patienceMs: 60_000,
      resolve: async () =>
        addresses === 'no DNS'
          ? Promise.reject(new Error())
          : addresses.map((address) => ({ address, family: 4 })),
      send({ hostname, pathname }, { agent, ...options }) {
        if (!agent) throw new Error('The request would not go through the proxy');
        return get({ ...options, agent, hostname, port: 443, path: pathname });
      },
    }).catch((error) => error.message);
    return [result, tunnels];
  }

  it.each([[['93.184.216.34']], ['no DNS']])(
    'carries the fetch when the lookup gives %j',
    async (addresses) => {
      expect(await fetchThroughProxy(ID, addresses)).toEqual([DOCUMENT, ['app.test:443 ada:word']]);
    },
  );

  it.each([
    [ID, ['10.0.0.1'], 'no public address'],
    ['https://intranet/c', 'no DNS', 'no public address'],
    ['https://wiki.internal/c', 'no DNS', 'no public address'],
    ['https://app.test:8443/c', 'no DNS', 'port 443'],
  ])('is not asked for %s with %j', async (id, addresses, why) => {
    expect(await fetchThroughProxy(id, addresses)).toEqual([expect.stringContaining(why), []]);
  });
});

describe('a site that refuses this server', () => {
  const blocked = () => Promise.reject(new FetchRefusal('it answered 403', true));
  async function serverThatHasFetched() {
    const { accounts, config } = (await openVault({})).services;
    await new ClientDocuments(async () => DOCUMENT, accounts.oauth).client(ID, 'owner');
    return { config, restarted: (fetchJson) => new ClientDocuments(fetchJson, accounts.oauth) };
  }

  it('is answered from the last good copy, also after a restart', async () => {
    const { restarted } = await serverThatHasFetched();
    await restarted(async () => ({ ...DOCUMENT, client_name: 'Newer' })).client(ID, 'owner');
    const documents = restarted(blocked);
    expect(await documents.client(ID, 'owner')).toMatchObject({
      name: 'Newer',
      redirectUris: DOCUMENT.redirect_uris,
    });
    expect(documents.canFetch).toBe(true);
  });

  it.each([
    ['withdrawn', () => Promise.reject(new FetchRefusal('it answered 404'))],
    ['made invalid', async () => ({})],
  ])(
    'has clients register instead if there is no copy, as after the document was %s',
    async (_, fetchJson) => {
      const { config, restarted } = await serverThatHasFetched();
      const before = restarted(fetchJson);
      await expect(before.client(ID, 'owner')).rejects.toThrow('cannot be used');
      const after = restarted(blocked);
      await expect(after.client(ID, 'owner')).rejects.toThrow(/403.*register instead/);
      expect([before, after].map(({ canFetch }) => serverMetadata(config, canFetch))).toMatchObject([
        { client_id_metadata_document_supported: true },
        { client_id_metadata_document_supported: false, registration_endpoint: expect.any(String) },
      ]);
    },
  );
});

describe('a document', () => {
  it.each([
    [ID, { client_id: 'https://other.test/client.json' }, 'not its own address'],
    [ID, { client_name: ' ' }, 'needs client_id, client_name'],
    [ID, { token_endpoint_auth_method: 'private_key_jwt' }, 'does not offer'],
    ['https://app.test/', {}, 'plain https with a path'],
    ['https://app.test/a/../client.json', {}, 'plain https with a path'],
    ['https://me@app.test/client.json', {}, 'plain https with a path'],
  ])('at %s is refused with %j', async (id, changes, why) => {
    const documents = new ClientDocuments(async () => ({ ...DOCUMENT, ...changes }));
    await expect(documents.client(id, 'owner')).rejects.toThrow(why);
  });

  it("of ChatGPT's kind leads to a grant, with one fetch and no registration", async () => {
    const methods = {
      token_endpoint_auth_method: 'private_key_jwt',
      token_endpoint_auth_methods_supported: ['none'],
    };
    const fetchJson = vi.fn(async () => ({ ...DOCUMENT, ...methods }));
    const authority = { ...(await openVault({})).services, clientDocuments: new ClientDocuments(fetchJson) };
    await authority.accounts.ensureUser('owner', 'owner');
    const app = new OAuthApp(new Api('http://127.0.0.1:3000'), DOCUMENT.redirect_uris[0]);
    const read = (changes = {}) =>
      readAuthorizationRequest(
        authority,
        'owner',
        new URLSearchParams(app.query({ client_id: ID, ...changes })),
      );

    await expect(read({ redirect_uri: 'https://other.test/callback' })).rejects.toThrow('has not registered');
    const code = await issueCode(authority, 'owner', await read(), { access: 'read', folders: [] });
    const form = new URLSearchParams({
      grant_type: 'authorization_code',
      client_id: ID,
      code,
      code_verifier: app.verifier,
    });
    const { access_token } = await exchange(authority, { form, authorization: null });
    expect(await callerForToken(authority, access_token, 'MCP header')).toMatchObject({
      actor: { name: 'App' },
      access: 'read',
    });
    expect(fetchJson).toHaveBeenCalledOnce();
  });
});
