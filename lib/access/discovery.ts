import * as z from 'zod';
import { withoutEndingSlash } from './identity';

export const PROVIDER_PATIENCE_MS = 5000;

const metadata = z.object({
  issuer: z.url(),
  jwks_uri: z.url().optional(),
  userinfo_endpoint: z.url().optional(),
  introspection_endpoint: z.url().optional(),
});
export type IssuerMetadata = z.infer<typeof metadata>;

/** Fetches JSON with no address check, so use it only for servers that the operator configured. */
export async function askProvider(url: string, init?: RequestInit): Promise<unknown> {
  const signal = AbortSignal.timeout(PROVIDER_PATIENCE_MS);
  const response = await fetch(url, { ...init, signal, redirect: 'error', cache: 'no-store' });
  if (response.ok) return response.json();
  await response.body?.cancel();
  throw new Error(`${url} answered ${response.status}`);
}

/** Fetches an issuer's metadata from OpenID Connect's well-known address, or else from that of RFC 8414. */
export async function discover(issuer: string): Promise<IssuerMetadata> {
  const base = withoutEndingSlash(issuer);
  const { origin } = new URL(base);
  const found = metadata.parse(
    await askProvider(`${base}/.well-known/openid-configuration`).catch((error: unknown) =>
      askProvider(`${origin}/.well-known/oauth-authorization-server${base.slice(origin.length)}`).catch(() =>
        Promise.reject(error),
      ),
    ),
  );
  if (withoutEndingSlash(found.issuer) !== base) throw new Error(`${base} calls itself ${found.issuer}`);
  return found;
}
