import { makeZip } from '../support/zip';
import type { RequestOptions } from '../support/user';

/** Everything in the folder `Private` says this, so no answer to an outsider may. */
export const SECRET = 'zanzibar';

export const OWNER_FILES = {
  'Private/Diary.md': `---\ntitle: ${SECRET}\naliases: [hidden]\n---\n# ${SECRET}\nA hidden plan #${SECRET} for [[Open]] and [[${SECRET} gap]]. Open.`,
  [`Private/Diary ${SECRET}.md`]: `Open ${SECRET}`,
  [`Private/${SECRET}/cup.png`]: SECRET,
  'Private/Picture.png': `GIF89a ${SECRET}`,
  'Prompts/Private.md': `---\ndescription: ${SECRET}\n---\n![[Diary]]`,
  'Shared/Open.md': 'A plan that links to [[hidden]] and embeds ![[Diary]].',
  '.obsidian/daily-notes.json': `{"folder": "Private/${SECRET}"}`,
};

/** `open` needs no sign-in; `person` refuses every token. */
export type Needs = 'open' | 'read' | 'write' | 'person';

/** Each method of each route file, with a request aimed at the owner's private notes. */
export const ROUTES: Record<string, [needs: Needs, url: string, options?: RequestOptions]> = {
  'GET /login': ['open', '/login?token=wrong'],
  'HEAD /login': ['open', '/login'],
  'GET /api/openapi.json': ['open', '/api/openapi.json'],
  'GET /api/health': ['open', '/api/health'],
  'GET /api/auth/[...nextauth]': ['open', '/api/auth/session'],
  'POST /api/auth/[...nextauth]': [
    'open',
    '/api/auth/callback/link',
    { body: new URLSearchParams({ token: 'wrong' }) },
  ],
  'GET /oauth/authorize': ['open', '/oauth/authorize'],
  ...Object.fromEntries(
    [
      'GET /.well-known/oauth-authorization-server',
      'GET /.well-known/oauth-protected-resource/[[...path]]',
      'POST /api/oauth/register',
      'POST /api/oauth/token',
      'POST /api/oauth/revoke',
    ]
      .flatMap((route) => [route, route.replace(/^\w+/, 'OPTIONS')])
      .map((route) => [route, ['open', route.split(' ')[1].replace('[[...path]]', 'api/mcp')]]),
  ),

  'GET /api/me': ['read', '/api/me'],
  'GET /api/notes': ['read', '/api/notes'],
  'GET /api/notes/[...path]': ['read', '/api/notes/Private/Diary'],
  'GET /api/files': ['read', '/api/files'],
  'GET /api/files/[...path]': ['read', '/api/files/Private/Diary.md'],
  'GET /api/search': ['read', '/api/search?q=plan'],
  'GET /api/backlinks/[...path]': ['read', '/api/backlinks/Shared/Open'],
  'GET /api/mentions/[...path]': ['read', '/api/mentions/Shared/Open'],
  'GET /api/links': ['read', '/api/links'],
  'GET /api/properties': ['read', '/api/properties'],
  'GET /api/properties/values': ['read', '/api/properties/values?name=title'],
  'GET /api/tags': ['read', '/api/tags'],
  'GET /api/outline/[...path]': ['read', '/api/outline/Private/Diary'],
  'GET /api/history/[...path]': ['read', '/api/history/Shared/Diary'],
  'GET /api/tree': ['read', '/api/tree'],
  'GET /api/graph': ['read', '/api/graph'],
  'GET /api/events': ['read', '/api/events?after=0'],
  'GET /api/export': ['read', '/api/export'],
  'GET /api/index/health': ['read', '/api/index/health'],
  'GET /api/vault/settings': ['read', '/api/vault/settings'],
  'GET /api/prompts': ['read', '/api/prompts'],
  'POST /api/prompts': ['read', '/api/prompts', { json: { name: 'private' } }],
  'GET /api/prompts/[...path]': ['read', '/api/prompts/Prompts/Private'],
  'PATCH /api/prompts/[...path]': [
    'person',
    '/api/prompts/Prompts/Private',
    { json: { label: 'production', version: 1 } },
  ],
  'OPTIONS /api/mcp': ['open', '/api/mcp'],
  'OPTIONS /api/mcp/sse': ['open', '/api/mcp/sse'],
  'GET /api/mcp/sse': ['read', '/api/mcp/sse'],
  'GET /api/mcp': ['read', '/api/mcp'],
  'POST /api/mcp': ['read', '/api/mcp', { json: { jsonrpc: '2.0', id: 1, method: 'ping' } }],
  'DELETE /api/mcp': ['read', '/api/mcp'],
  ...Object.fromEntries(
    ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].map((method) => [
      `${method} /api/[...unknown]`,
      ['read', '/api/nothing'],
    ]),
  ),

  'PUT /api/notes/[...path]': ['write', '/api/notes/Private/Diary', { json: { body: 'overwritten' } }],
  'PATCH /api/notes/[...path]': [
    'write',
    '/api/notes/Private/Diary',
    { json: { operation: 'append', text: 'more' } },
  ],
  'PUT /api/files/[...path]': ['write', '/api/files/Private/new.png', { body: 'bytes' }],
  'POST /api/move': ['write', '/api/move', { json: { path: 'Private/Diary', new_path: 'Shared/Taken' } }],
  'POST /api/restore': ['write', '/api/restore', { json: { path: 'Private/Diary', version: 1 } }],
  'POST /api/folders': ['write', '/api/folders', { json: { path: 'Private/New' } }],
  'POST /api/import': [
    'write',
    '/api/import?overwrite=true&folder=Private',
    { body: makeZip({ 'Diary.md': 'imported' }) },
  ],
  'POST /api/index/rebuild': ['write', '/api/index/rebuild'],
  'DELETE /api/notes/[...path]': ['write', '/api/notes/Private/Diary'],
  'DELETE /api/files/[...path]': ['write', '/api/files/Private/Diary.md'],
  'DELETE /api/folders/[...path]': ['write', '/api/folders/Private'],

  'GET /api/proposals/[id]/outcome': ['read', '/api/proposals/some-id/outcome'],
  'GET /api/diff/[...path]': ['person', '/api/diff/Private/Diary?version=1'],
  'DELETE /api/history/[...path]': ['person', '/api/history/Private/Diary'],
  ...Object.fromEntries(
    [
      'GET /api/runs',
      'GET /api/runs/export',
      'GET /api/runs/[id]',
      'POST /api/runs/[id]/undo',
      'POST /api/runs/[id]/accept',
      'POST /api/runs/[id]/reject',
      'POST /api/changes/[id]/undo',
      'GET /api/inbox',
      'GET /api/proposals',
      'GET /api/proposals/[id]',
      'POST /api/proposals/[id]/accept',
      'POST /api/proposals/[id]/reject',
      'POST /api/vault/confirm-empty',
      'GET /api/trash',
      'DELETE /api/trash/[id]',
      'POST /api/trash/[id]/restore',
    ].map((route) => [route, ['person', route.split(' ')[1].replace('[id]', '1')]]),
  ),

  'GET /api/tokens': ['person', '/api/tokens'],
  'POST /api/tokens': ['person', '/api/tokens', { json: {} }],
  'DELETE /api/tokens/[id]': ['person', '/api/tokens/some-id'],
  'POST /api/oauth/consent': ['person', '/api/oauth/consent'],
  'DELETE /api/me': ['person', '/api/me'],
  'POST /api/signout': ['person', '/api/signout'],
};

/** Each tool, with arguments aimed at the same. */
export const TOOLS: Record<string, [needs: Needs, input: Record<string, unknown>]> = {
  search_notes: ['read', { query: 'plan' }],
  search: ['read', { query: 'plan' }],
  fetch: ['read', { id: 'Private/Diary.md' }],
  list_notes: ['read', { folder: 'Private' }],
  read_note: ['read', { path: 'Private/Diary', version: 1 }],
  read_notes: ['read', { paths: ['Private/Diary', 'Shared/Diary'] }],
  get_outline: ['read', { path: 'Private/Diary' }],
  get_backlinks: ['read', { path: 'Shared/Open' }],
  get_links: ['read', { path: 'Shared/Open' }],
  get_tags: ['read', {}],
  get_history: ['read', { path: 'Private/Diary' }],
  get_proposal: ['read', { id: 'some-id' }],
  list_attachments: ['read', {}],
  read_attachment: ['read', { path: 'Private/Diary.md' }],
  write_note: ['write', { path: 'Private/Diary', body: 'overwritten' }],
  edit_note: ['write', { path: 'Private/Diary', operation: 'append', text: 'more' }],
  move_note: ['write', { path: 'Private', new_path: 'Shared/Taken' }],
  restore_note: ['write', { path: 'Private/Diary', version: 1 }],
  view_attachment: ['read', { path: 'Private/Picture.png' }],
  write_attachment: ['write', { path: 'Private/Diary.md', base64: 'AAAA' }],
  delete_note: ['write', { path: 'Private/Diary' }],
  rebuild_index: ['write', {}],
};
