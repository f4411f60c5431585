import { ownOrigins } from '../access/oauth/resource';
import { type Config, publicOrigin } from '../config';
import { TephraError } from '../errors';

/** The public address, and this machine's names for the same port. */
export function isOwnOrigin(config: Config, origin: string): boolean {
  return ownOrigins(config).includes(origin);
}

/** The origin as the client typed it. OAuth clients expect the resource's metadata to name the same one. */
export function originAsTyped(config: Config, request: Request): string {
  const typed = `http://${request.headers.get('host')}`;
  return !config.publicUrl && isOwnOrigin(config, typed) ? typed : publicOrigin(config);
}

/**
 * Prevents cross-site request forgery: a change made with a cookie must come from the app's own origin. An
 * origin that matches the Host header counts too, since the browser sends the cookie only to our own host.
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
