import type { IssuedToken } from '@/lib/shapes/account';

export interface ClientConfig {
  client: string;
  where: string;
  language: string;
  text: string;
}

const json = (value: object): string => JSON.stringify(value, null, 2);

/** The configuration that connects each MCP client to this server. Without a token, the client uses OAuth. */
export function clientConfigs(address: string, issued?: IssuedToken): ClientConfig[] {
  const url = issued?.url ?? address;
  const headers = issued && !issued.url ? { Authorization: `Bearer ${issued.token}` } : undefined;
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
      text:
        `claude mcp add --transport http tephra ${issued?.url ? `"${url}"` : url}` +
        (headers ? ` \\\n  --header "Authorization: ${headers.Authorization}"` : ''),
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
  ];
}
