import { type Config, publicOrigin } from '../config';
import { TephraError } from '../errors';

const LOOPBACK_NAMES = ['localhost', '127.0.0.1', '[::1]'];

/** The public address, and this machine's names for the same port. */
export function isOwnOrigin(config: Config, origin: string): boolean {
  const local = LOOPBACK_NAMES.map((name) => new URL(`http://${name}:${config.port}`).origin);
  return origin === publicOrigin(config) || local.includes(origin);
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
