import { exportCalls } from './activity/export-runs';
import { getRun, listRuns } from './activity/runs';
import { listAttachments, readAttachment, writeAttachment } from './attachments';
import type { Operation } from './core/operation';
import { deleteNote } from './delete-note';
import { editNote } from './edit-note';
import { exportVault } from './export-vault';
import { createFolder, deleteFolder } from './folders';
import { getBacklinks } from './get-backlinks';
import { getHistory } from './get-history';
import { getLinks } from './get-links';
import { getMentions } from './get-mentions';
import { getOutline } from './get-outline';
import { getSettings } from './get-settings';
import { getTags } from './get-tags';
import { getDiff } from './history/get-diff';
import { purgeHistory } from './history/purge-history';
import { listTrash, purgeFromTrash, restoreFromTrash } from './history/trash';
import { importVault } from './import/import-vault';
import { confirmEmpty, getIndexHealth, rebuildIndex } from './index-health';
import { listNotes } from './list-notes';
import { moveNote } from './move-note';
import { getGraph, getTree } from './overview';
import { getPrompt } from './prompts/get-prompt';
import { listPrompts } from './prompts/list-prompts';
import { getPromptVersions, setPromptLabel } from './prompts/versions';
import { readNote } from './read-note';
import { readNotes } from './read-notes';
import { restoreNote } from './restore-note';
import { acceptProposal, acceptRun, rejectProposal, rejectRun } from './review/decide';
import { getInbox, getProposal, inspectProposal, listProposals } from './review/proposals';
import { searchNotes } from './search-notes';
import { undoChange, undoRun } from './undo/undo';
import { writeNote } from './write-note';

/** Every operation. A worker thread finds one here by its name. */
export const OPERATIONS: readonly Operation[] = [
  ...[listNotes, readNote, readNotes, searchNotes, getOutline, getBacklinks, getLinks, getMentions, getTags],
  ...[writeNote, editNote, moveNote, deleteNote, createFolder, deleteFolder],
  ...[listAttachments, readAttachment, writeAttachment, importVault, exportVault],
  ...[getTree, getGraph, getSettings, getIndexHealth, rebuildIndex, confirmEmpty],
  ...[listPrompts, getPrompt, getPromptVersions, setPromptLabel],
  ...[getHistory, restoreNote, getDiff, purgeHistory, listTrash, restoreFromTrash, purgeFromTrash],
  ...[listRuns, getRun, exportCalls, undoRun, undoChange],
  ...[
    getProposal,
    getInbox,
    listProposals,
    inspectProposal,
    acceptProposal,
    rejectProposal,
    acceptRun,
    rejectRun,
  ],
];

/** What a policy may name. The last four are MCP's own. */
export const POLICY_NAMES: readonly string[] = [
  ...OPERATIONS.filter(({ requires }) => requires !== 'person').map(({ name }) => name),
  'search',
  'fetch',
  'list_resources',
  'complete',
].sort();
