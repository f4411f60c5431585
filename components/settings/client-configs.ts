import type { IssuedToken, Me } from '@/lib/shapes/account';

export interface ClientConfig {
  client: string;
  where: string;
  language: string;
  text: string;
}

const json = (value: object): string => JSON.stringify(value, null, 2);

/** With a token, `tephra mcp` bridges to this server. Without one, it opens the vault on its own machine. */
function stdioConfig({ user_id, mcp_url, stdio }: Me, issued?: IssuedToken): ClientConfig {
  if (stdio && !issued) {
    return {
      client: 'stdio',
      where:
        'For a client that starts its servers itself. It must run on the machine that holds your notes, or in their container, and needs no token.',
      language: 'json',
      text: json({ mcpServers: { tephra: stdio } }),
    };
  }
  const launch = issued
    ? {
        args: ['mcp', '--url', issued.url ?? mcp_url],
        env: issued.url ? undefined : { TEPHRA_TOKEN: issued.token },
      }
    : { args: ['mcp', '--user', user_id] };
  return {
    client: 'stdio',
    where: [
      'For a client that starts its servers itself.',
      issued
        ? 'It needs Tephra installed on its machine.'
        : 'It must run on the machine that holds your notes, and needs no token. Add the same --data or --vault as the server has.',
      'In a checkout, the command is node, with the full path of bin/tephra.mjs as the first argument.',
    ].join(' '),
    language: 'json',
    text: json({ mcpServers: { tephra: { command: 'tephra', ...launch } } }),
  };
}

/** The configuration that connects each MCP client to this server. Without a token, the client uses OAuth. */
export function clientConfigs(me: Me, issued?: IssuedToken): ClientConfig[] {
  const url = issued?.url ?? me.mcp_url;
  const shellUrl = issued?.url ? `"${url}"` : url;
  const headers = issued && !issued.url ? { Authorization: `Bearer ${issued.token}` } : undefined;
  // On one line, since PowerShell and cmd do not continue a line as other shells do.
  const headerFlag = headers ? ` --header "Authorization: ${headers.Authorization}"` : '';
  const secrecy = issued ? ', and keep that file out of version control' : '';
  const hosted = [
    headers && 'This client does not use the token. It opens Tephra for you to allow access.',
    !url.startsWith('https:') &&
      'It connects from the internet, so this server needs a public https address first.',
  ].filter(Boolean);
  return [
    {
      client: 'Claude Code',
      where: `Run this in a terminal${issued ? '' : ', then /mcp in Claude Code to sign in'}.`,
      language: 'sh',
      text: `claude mcp add --transport http tephra ${shellUrl}${headerFlag}`,
    },
    {
      client: 'Claude Desktop',
      where: 'Add this to claude_desktop_config.json. It starts the mcp-remote bridge, which needs Node.',
      language: 'json',
      text: json({
        mcpServers: {
          tephra: {
            command: 'npx',
            args: [
              '-y',
              'mcp-remote',
              url,
              // The header's space is in the variable, as some systems split arguments at spaces.
              ...(headers ? ['--header', 'Authorization:${TEPHRA_AUTH}'] : []),
              ...(url.startsWith('http:') ? ['--allow-http'] : []),
            ],
            env: headers && { TEPHRA_AUTH: headers.Authorization },
          },
        },
      }),
    },
    {
      client: 'claude.ai',
      where: ['In its settings, add a custom connector with this address.', ...hosted].join(' '),
      language: 'text',
      text: url,
    },
    {
      client: 'ChatGPT',
      where: [
        `In developer mode, create a connector with this address and ${issued?.url ? 'no authentication' : 'OAuth'}.`,
        ...hosted,
      ].join(' '),
      language: 'text',
      text: url,
    },
    // Codex's command line takes a token only from an environment variable, so this one is a file.
    headers
      ? {
          client: 'Codex',
          where: 'Add this to ~/.codex/config.toml, in place of any [mcp_servers.tephra] there.',
          language: 'toml',
          text: `[mcp_servers.tephra]\nurl = "${url}"\nhttp_headers = { Authorization = "${headers.Authorization}" }`,
        }
      : {
          client: 'Codex',
          where: `Run this in a terminal.${issued ? '' : ' To sign in again later, run codex mcp login tephra.'}`,
          language: 'sh',
          text: `codex mcp add tephra --url ${shellUrl}`,
        },
    {
      client: 'Gemini CLI',
      where: `Run this in a terminal${issued ? '' : ', then /mcp auth tephra in Gemini CLI to sign in'}. Gemini CLI connects only in a folder that you have trusted.`,
      language: 'sh',
      text: `gemini mcp add --scope user --transport http tephra ${shellUrl}${headerFlag}`,
    },
    {
      client: 'VS Code',
      where: `Add this to .vscode/mcp.json${secrecy}.`,
      language: 'json',
      text: json({ servers: { tephra: { type: 'http', url, headers } } }),
    },
    {
      client: 'Cursor',
      where: `Add this to .cursor/mcp.json${secrecy}.`,
      language: 'json',
      text: json({ mcpServers: { tephra: { url, headers } } }),
    },
    stdioConfig(me, issued),
  ];
}
