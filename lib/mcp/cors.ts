import type { Config } from '../config';
import { TephraError } from '../errors';
import { isOwnOrigin } from '../http/origin';

const EXPOSED = 'Mcp-Session-Id, Mcp-Protocol-Version, WWW-Authenticate, Retry-After';

/**
 * Refuses a page from an origin that the operator has not named, which also stops DNS rebinding.
 * Cookies are never allowed across origins: such a page needs a token.
 */
export function corsHeaders(config: Config, { method, headers }: Request): Record<string, string> {
  const origin = headers.get('origin');
  if (origin === null) return {};
  const { origins } = config.mcp;
  if (!origins.includes(origin.toLowerCase()) && !origins.includes('*')) {
    if (isOwnOrigin(config, origin)) return {};
    throw new TephraError(
      'forbidden',
      'Pages from this origin may not call the MCP endpoint. The operator can add it to TEPHRA_MCP_ORIGINS.',
    );
  }
  const allowed = { 'Access-Control-Allow-Origin': origin, Vary: 'Origin' };
  if (method !== 'OPTIONS') return { ...allowed, 'Access-Control-Expose-Headers': EXPOSED };
  return {
    ...allowed,
    'Access-Control-Allow-Methods': 'GET, POST, DELETE',
    // Echo the requested headers, since each revision of the protocol adds new ones.
    'Access-Control-Allow-Headers': headers.get('access-control-request-headers') ?? '',
    'Access-Control-Max-Age': '7200',
  };
}
