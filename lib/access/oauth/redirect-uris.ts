import type { Config } from '../../config';
import { isSecureAddress, LOOPBACK_NAMES } from '../../config/access';

/** Any app can register a custom scheme, so only these known callbacks are allowed. */
const APP_CALLBACKS = ['cursor://anysphere.cursor-mcp/oauth/callback'];

export function isAcceptableRedirect(config: Config, uri: string): boolean {
  if ([...APP_CALLBACKS, ...config.access.oauth.redirectUris].includes(uri)) return true;
  // Only addresses that every parser reads alike: printable ASCII, with no backslash, fragment or user.
  const isPlain = /^https?:\/\/[\w.:[\]-]+([/?][!-~]*)?$/i.test(uri) && !/[\\#]/.test(uri);
  return isPlain && uri.length <= 1000 && URL.canParse(uri) && isSecureAddress(new URL(uri));
}

export function isLoopback(uri: string): boolean {
  return LOOPBACK_NAMES.includes(new URL(uri).hostname);
}

function withoutLoopbackPort(uri: string): string {
  return uri.replace(/^(http:\/\/(?:localhost|127\.0\.0\.1|\[::1\]))(?::\d{1,5})?(?:\/|$|(?=\?))/, '$1/');
}

/** The URI must match exactly, except that a loopback address may use any port (RFC 8252). */
export function isRegisteredRedirect(registered: readonly string[], uri: string): boolean {
  return URL.canParse(uri) && registered.map(withoutLoopbackPort).includes(withoutLoopbackPort(uri));
}

/** The redirect's destination, as the consent page shows it. */
export function hostOfRedirect(uri: string): string {
  const { protocol, host, hostname } = new URL(uri);
  if (!/^https?:$/.test(protocol)) return `${protocol}//${host}`;
  return isLoopback(uri) ? hostname : host;
}
