import { ownOrigins } from '../access/oauth/resource';
import { type Config, publicOrigin } from '../config';
import { TephraError } from '../errors';

/** The public address, and this machine's names for the same port. */
export function isOwnOrigin(config: Config, origin: string): boolean {
  return ownOrigins(config).includes(origin);
}

/** The origin that a client was given: it expects to find that one in the resource's metadata. */
export function originAsTyped(config: Config, request: Request): string {
  const typed = `http://${request.headers.get('host')}`;
  return !config.publicUrl && isOwnOrigin(config, typed) ? typed : publicOrigin(config);
}

/**
 * A browser adds cookies to any site's request, so a change made with one must come from the app.
 * The Host header may vouch for it: a page under another name would not have been sent the cookie.
 */
export function assertSameOrigin(config: Config, request: Request): void {
  const origin = request.headers.get('origin') ?? '';
  const matchesHost =
    !config.publicUrl && URL.canParse(origin) && new URL(origin).host === request.headers.get('host');
  if (matchesHost || origin === publicOrigin(config)) return;
  if (isOwnOrigin(config, origin) && new URL(origin).host === request.headers.get('host')) return;
  throw new TephraError(
    'forbidden',
    "A change made with a cookie needs the app's own Origin header. Use a token, or set TEPHRA_URL if Tephra is behind a proxy.",
  );
}
