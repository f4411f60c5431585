export interface ClientConfig {
  client: string;
  where: string;
  language: string;
  text: string;
}

const json = (value: object): string => JSON.stringify(value, null, 2);

/** How each MCP client is told about this server. */
export function clientConfigs(url: string, token: string): ClientConfig[] {
  const headers = { Authorization: `Bearer ${token}` };
  return [
    {
      client: 'Claude Code',
      where: 'Run this in a terminal.',
      language: 'sh',
      text: `claude mcp add --transport http tephra ${url} \\\n  --header "Authorization: Bearer ${token}"`,
    },
    {
      client: 'Claude Desktop',
      where: 'Add this to claude_desktop_config.json. It starts the mcp-remote bridge, which needs Node.',
      language: 'json',
      text: json({
        mcpServers: {
          tephra: {
            command: 'npx',
            // The header's space is in the variable, as some systems split arguments at spaces.
            args: [
              '-y',
              'mcp-remote',
              url,
              '--header',
              'Authorization:${TEPHRA_AUTH}',
              ...(url.startsWith('http:') ? ['--allow-http'] : []),
            ],
            env: { TEPHRA_AUTH: headers.Authorization },
          },
        },
      }),
    },
    {
      client: 'VS Code',
      where: 'Add this to .vscode/mcp.json, and keep that file out of version control.',
      language: 'json',
      text: json({ servers: { tephra: { type: 'http', url, headers } } }),
    },
    {
      client: 'Cursor',
      where: 'Add this to .cursor/mcp.json, and keep that file out of version control.',
      language: 'json',
      text: json({ mcpServers: { tephra: { url, headers } } }),
    },
  ];
}
