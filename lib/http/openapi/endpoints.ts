import * as z from 'zod';
import type { Requirement } from '../../access/caller';
import { tokenRequest } from '../../access/tokens';
import * as account from '../../shapes/account';
import * as activity from '../../shapes/activity';
import * as finding from '../../shapes/finding';
import * as notes from '../../shapes/notes';
import * as prompts from '../../shapes/prompts';
import * as review from '../../shapes/review';
import * as vault from '../../shapes/vault';
import { runFilter } from '../../vault/activity/runs';
import { ifVersion, paging, reason } from '../../vault/core/fields';
import { importOptions } from '../../vault/import/import-vault';

/** What a route does not take over from the operation of its name. */
export interface Particulars {
  requires?: Requirement | 'nothing';
  input?: z.ZodObject;
  /** The media type of a body that is not JSON. The arguments are then in the query string. */
  body?: string;
}

/** `answer` is a schema, or the media type of an answer that is not JSON. */
export type Endpoint = [
  route: string,
  name: string,
  summary: string,
  answer: z.ZodType | string,
  particulars?: Particulars,
];

const OK = z.object({ status: z.literal('ok') });
const BYTES = 'application/octet-stream';
const { change } = notes;

export const ENDPOINTS: Record<string, Endpoint[]> = {
  Notes: [
    ['GET /api/notes', 'list_notes', 'List notes', notes.noteList],
    ['GET /api/notes/{path}', 'read_note', 'Read a note', notes.note.extend({ content: z.string() })],
    ['PUT /api/notes/{path}', 'write_note', 'Create or replace a note', notes.written],
    ['PATCH /api/notes/{path}', 'edit_note', 'Change part of a note', notes.editResult],
    ['DELETE /api/notes/{path}', 'delete_note', 'Delete a note', change],
    ['POST /api/move', 'move_note', 'Move a note, attachment or folder, and mend links', notes.moveResult],
  ],
  Files: [
    ['GET /api/files', 'list_attachments', 'List attachments', notes.attachmentList],
    ['GET /api/files/{path}', 'read_attachment', "Any file's exact bytes", BYTES],
    [
      'PUT /api/files/{path}',
      'write_attachment',
      'Store a file',
      change,
      { body: BYTES, input: z.object({ if_version: ifVersion, reason }) },
    ],
    [
      'DELETE /api/files/{path}',
      'delete_file',
      'Delete a file',
      change,
      { requires: 'write', input: z.object({ if_version: ifVersion, reason }) },
    ],
    ['POST /api/folders', 'create_folder', 'Make a folder', change],
    [
      'DELETE /api/folders/{path}',
      'delete_folder',
      'Delete a folder and what is in it',
      notes.folderDeletion,
    ],
    [
      'POST /api/import',
      'import_vault',
      'Import a zip',
      vault.importReport,
      { body: 'application/zip', input: importOptions },
    ],
    ['GET /api/export', 'export_vault', 'Export the vault', 'application/zip'],
  ],
  Finding: [
    [
      'GET /api/search',
      'search_notes',
      'Search',
      finding.searchResults,
      { input: z.object({ q: z.string(), ...paging }) },
    ],
    ['GET /api/backlinks/{path}', 'get_backlinks', 'The notes that link to a file', finding.backlinks],
    ['GET /api/mentions/{path}', 'get_mentions', 'Where a note is named without a link', finding.mentions],
    ['GET /api/links', 'get_links', "A note's links, or the vault's unresolved ones", finding.links],
    ['GET /api/tags', 'get_tags', 'Tags and their counts', finding.tags],
    ['GET /api/outline/{path}', 'get_outline', "A note's headings", notes.outline],
    ['GET /api/tree', 'get_tree', 'Every file and folder', finding.tree],
    ['GET /api/graph', 'get_graph', 'The link graph', finding.graph],
  ],
  History: [
    ['GET /api/history/{path}', 'get_history', "A file's versions", notes.history],
    ['DELETE /api/history/{path}', 'purge_history', 'Erase all earlier versions', change],
    ['GET /api/diff/{path}', 'get_diff', 'What one version changed', notes.revisionDiff],
    ['POST /api/restore', 'restore_note', 'Restore a version', notes.written],
    ['GET /api/trash', 'list_trash', 'Deleted files', notes.trashList],
    ['POST /api/trash/{id}/restore', 'restore_from_trash', 'Restore a deleted file', notes.written],
    ['DELETE /api/trash/{id}', 'purge_from_trash', 'Erase a deleted file', change],
    ['GET /api/runs', 'list_runs', "Agents' runs", activity.runList],
    [
      'GET /api/runs/export',
      'export_runs',
      "Runs' calls, one a line",
      'application/jsonl',
      { requires: 'person', input: runFilter },
    ],
    ['GET /api/runs/{id}', 'get_run', "A run's calls and changes", activity.runDetail],
    ['POST /api/runs/{id}/undo', 'undo_run', 'Undo a run', activity.undoResult],
    ['POST /api/changes/{id}/undo', 'undo_change', 'Undo one change', activity.undoResult],
  ],
  Review: [
    ['GET /api/inbox', 'get_inbox', 'How much waits for review', review.inboxSummary],
    ['GET /api/proposals', 'list_proposals', 'List proposals', review.proposalList],
    [
      'GET /api/proposals/{id}',
      'inspect_proposal',
      'A proposal as it would apply now',
      review.proposalDetail,
    ],
    ['GET /api/proposals/{id}/outcome', 'get_proposal', 'What became of a proposal', review.proposalOutcome],
    ['POST /api/proposals/{id}/accept', 'accept_proposal', 'Accept a proposal', notes.written],
    ['POST /api/proposals/{id}/reject', 'reject_proposal', 'Reject a proposal', change],
    ['POST /api/runs/{id}/accept', 'accept_run', "Accept a run's proposals", review.runDecision],
    ['POST /api/runs/{id}/reject', 'reject_run', "Reject a run's proposals", review.runDecision],
  ],
  Prompts: [
    ['GET /api/prompts', 'list_prompts', 'List prompts', prompts.promptList],
    ['POST /api/prompts', 'get_prompt', 'Fill in a prompt', prompts.filledPrompt],
    ['GET /api/prompts/{path}', 'get_prompt_versions', "A prompt's versions", prompts.promptVersions],
    [
      'PATCH /api/prompts/{path}',
      'set_prompt_label',
      'Move or remove a label',
      z.object({ path: z.string(), labels: z.record(z.string(), z.number()) }),
    ],
  ],
  Vault: [
    ['GET /api/index/health', 'get_index_health', 'The state of the index', vault.indexHealth],
    ['POST /api/index/rebuild', 'rebuild_index', 'Read every file again', vault.indexHealth],
    [
      'POST /api/vault/confirm-empty',
      'confirm_empty',
      'Say that a missing or empty folder was emptied on purpose',
      vault.emptyingConfirmed,
    ],
    ['GET /api/vault/settings', 'get_settings', "The vault's Obsidian settings", vault.vaultSettings],
    [
      'GET /api/events',
      'follow_changes',
      'Changes as they happen',
      'text/event-stream',
      { requires: 'read', input: z.object({ after: z.int().optional() }) },
    ],
  ],
  Account: [
    ['GET /api/me', 'get_me', 'Who is calling', account.me, { requires: 'read' }],
    [
      'DELETE /api/me',
      'delete_account',
      'Delete the account and its vault',
      OK,
      { requires: 'person', input: z.object({ confirm: z.string().describe('The user_id') }) },
    ],
    ['GET /api/tokens', 'list_tokens', 'List tokens', account.tokenList, { requires: 'person' }],
    [
      'POST /api/tokens',
      'create_token',
      'Issue a token, shown only this once',
      account.issuedToken,
      { requires: 'person', input: tokenRequest },
    ],
    [
      'DELETE /api/tokens/{id}',
      'revoke_token',
      'Revoke a token',
      OK.extend({ id: z.string() }),
      { requires: 'person' },
    ],
    [
      'POST /api/signout',
      'sign_out',
      'Sign out',
      OK,
      { requires: 'person', input: z.object({ everywhere: z.boolean().optional() }) },
    ],
  ],
  Server: [
    [
      'GET /api/health',
      'get_health',
      'Whether the server is ready',
      OK.extend({ storage: z.enum(['disk', 'mirror', 'temporary']) }),
      { requires: 'nothing' },
    ],
    ['GET /api/openapi.json', 'describe_api', 'This description', z.looseObject({}), { requires: 'nothing' }],
  ],
};
