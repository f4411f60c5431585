import { type Command, Option } from 'commander';
import { parseFolders, tokenRequest } from '../access/tokens';
import { type Config, SettingError } from '../config';
import { log } from '../log';
import { assertKnownResultLimits, messageLimit } from '../mcp/size';
import { TOOLS } from '../mcp/tools';
import type { StdioWire } from '../mcp/transports/stdio-wire';
import { accessLevel } from '../shapes/account';
import { parseArguments } from '../vault/core/arguments';
import { applyFlags, asUser, type Flags, vaultSubcommand } from './settings';
import { onStopSignal } from './signals';

type McpFlags = Flags & { user: string; name: string; access?: string; folder?: string[]; url?: string };

// The SDK is imported on demand, so that other commands start without loading it.

async function openWire({ limits }: Config): Promise<StdioWire> {
  const { StdioWire } = await import('../mcp/transports/stdio-wire');
  const wire = new StdioWire(messageLimit(limits).bytes);
  onStopSignal(() => void wire.close(), 'once');
  return wire;
}

/** Takes the server's address, or that of its endpoint. */
function endpointAt(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol))
    throw new SettingError('--url must be an address such as https://notes.example.com.');
  if (url.pathname === '/') url.pathname = '/api/mcp';
  return url;
}

async function bridge(flags: McpFlags, address: string): Promise<void> {
  const config = applyFlags(flags);
  log.level = config.logLevel;
  const url = endpointAt(address);
  const token = process.env.TEPHRA_TOKEN?.trim();
  if (!token && !url.searchParams.has('token'))
    throw new SettingError(
      '--url needs a token for that server in TEPHRA_TOKEN. Create one in its Settings.',
    );
  if (token && !/^[!-~]+$/.test(token))
    throw new SettingError('TEPHRA_TOKEN must hold the token alone, on one line and without "Bearer".');
  const { bridgeOverStdio } = await import('../mcp/transports/bridge');
  await bridgeOverStdio(await openWire(config), url, token);
}

async function serveLocally(flags: McpFlags): Promise<void> {
  const { name, access, folders } = parseArguments(tokenRequest, {
    name: flags.name,
    access: flags.access,
    folders: flags.folder,
  });
  await asUser({ ...flags, keepsRunning: true }, async (services, owner) => {
    assertKnownResultLimits(services.config, TOOLS);
    // The caller is an agent and not the owner, so history names it and the owner's operations are refused.
    const actor = { kind: 'token', id: `stdio:${name}`, name } as const;
    const caller = { ...owner, actor, access, folders: parseFolders(services, folders) };
    const { serveOverStdio } = await import('../mcp/transports/stdio');
    await serveOverStdio({ services, caller }, await openWire(services.config));
  });
}

export function mcpCommand(): Command {
  return vaultSubcommand('mcp', 'Serve MCP on standard input and output')
    .option('--name <label>', "the agent's name in history", 'Local agent')
    .addOption(
      new Option('--access <level>', 'what it may do; write by default').choices(accessLevel.options),
    )
    .option('--folder <folder>', 'limit it to a folder; may be repeated', (folder, others: string[] = []) => [
      ...others,
      folder,
    ])
    .addOption(
      new Option('--url <url>', 'bridge to this server, with the token in TEPHRA_TOKEN').conflicts([
        'user',
        'vault',
        'name',
        'access',
        'folder',
      ]),
    )
    .action((flags: McpFlags) => (flags.url === undefined ? serveLocally(flags) : bridge(flags, flags.url)));
}
