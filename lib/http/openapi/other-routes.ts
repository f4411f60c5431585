import * as z from 'zod';
import type { Requirement } from '../../access/caller';
import { tokenRequest } from '../../access/tokens';
import { issuedToken, me, tokenList } from '../../shapes/account';
import { change } from '../../shapes/notes';
import { runFilter } from '../../vault/activity/runs';
import { ifVersion, reason } from '../../vault/core/fields';
import type { Route } from '../../vault/core/operation';

/** A route with all that describes it. It takes no arguments if it has no `input`. */
export interface DescribedRoute extends Route {
  name: string;
  summary: string;
  requires: Requirement | 'nothing';
}

const OK = z.object({ status: z.literal('ok') });

/** The routes that no operation declares: streams, a second address for one, the account, and the server. */
export const OTHER_ROUTES: readonly DescribedRoute[] = [
  {
    address: 'DELETE /api/files/{path}',
    group: 'Files',
    name: 'delete_file',
    summary: 'Delete a file',
    requires: 'write',
    input: z.object({ if_version: ifVersion, reason }),
    output: change,
  },
  {
    address: 'GET /api/runs/export',
    group: 'History',
    name: 'export_runs',
    summary: "Runs' calls, one a line",
    requires: 'owner',
    input: runFilter,
    answerType: 'application/jsonl',
  },
  {
    address: 'GET /api/events',
    group: 'Vault',
    name: 'follow_changes',
    summary: 'Changes as they happen',
    requires: 'read',
    input: z.object({ after: z.int().optional() }),
    answerType: 'text/event-stream',
  },
  {
    address: 'GET /api/me',
    group: 'Account',
    name: 'get_me',
    summary: 'Who is calling',
    requires: 'read',
    output: me,
  },
  {
    address: 'DELETE /api/me',
    group: 'Account',
    name: 'delete_account',
    summary: 'Delete the account and its vault',
    requires: 'person',
    input: z.object({ confirm: z.string().describe('The user_id') }),
    output: OK,
  },
  {
    address: 'GET /api/tokens',
    group: 'Account',
    name: 'list_tokens',
    summary: 'List tokens',
    requires: 'person',
    output: tokenList,
  },
  {
    address: 'POST /api/tokens',
    group: 'Account',
    name: 'create_token',
    summary: 'Issue a token, shown only this once',
    requires: 'person',
    input: tokenRequest,
    output: issuedToken,
  },
  {
    address: 'DELETE /api/tokens/{id}',
    group: 'Account',
    name: 'revoke_token',
    summary: 'Revoke a token',
    requires: 'person',
    output: OK.extend({ id: z.string() }),
  },
  {
    address: 'POST /api/signout',
    group: 'Account',
    name: 'sign_out',
    summary: 'Sign out',
    requires: 'person',
    input: z.object({ everywhere: z.boolean().optional() }),
    output: OK,
  },
  {
    address: 'GET /api/health',
    group: 'Server',
    name: 'get_health',
    summary: 'Whether the server is ready',
    requires: 'nothing',
    output: OK.extend({ storage: z.enum(['disk', 'mirror', 'temporary']) }),
  },
  {
    address: 'GET /api/openapi.json',
    group: 'Server',
    name: 'describe_api',
    summary: 'This description',
    requires: 'nothing',
    output: z.looseObject({}),
  },
];
