import { type Config, publicOrigin } from '../../config';
import { LOOPBACK_NAMES } from '../../config/access';

export const MCP_PATHS = ['/api/mcp', '/api/mcp/sse'];

/** The public address, and this machine's names for the same port. */
export function ownOrigins(config: Config): string[] {
  return [
    publicOrigin(config),
    ...LOOPBACK_NAMES.map((name) => new URL(`http://${name}:${config.port}`).origin),
  ];
}

/** Whether a resource indicator (RFC 8707) names this server or its MCP endpoint. */
export function isOwnResource(config: Config, resource: string): boolean {
  if (!URL.canParse(resource)) return false;
  const { origin, pathname, hash } = new URL(resource);
  const isServed = ['', ...MCP_PATHS].includes(pathname.replace(/\/$/, ''));
  return isServed && !hash && (origin === publicOrigin(config) || ownOrigins(config).includes(origin));
}
