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

/** Every operation, in the order of the route reference. A worker thread finds one here by its name. */
export const OPERATIONS: readonly Operation[] = [
  listNotes,
  readNote,
  readNotes,
  writeNote,
  editNote,
  deleteNote,
  moveNote,

  listAttachments,
  readAttachment,
  writeAttachment,
  createFolder,
  deleteFolder,
  importVault,
  exportVault,

  searchNotes,
  getBacklinks,
  getMentions,
  getLinks,
  getTags,
  getOutline,
  getTree,
  getGraph,

  getHistory,
  purgeHistory,
  getDiff,
  restoreNote,
  listTrash,
  restoreFromTrash,
  purgeFromTrash,
  listRuns,
  getRun,
  exportCalls,
  undoRun,
  undoChange,

  getInbox,
  listProposals,
  inspectProposal,
  getProposal,
  acceptProposal,
  rejectProposal,
  acceptRun,
  rejectRun,

  listPrompts,
  getPrompt,
  getPromptVersions,
  setPromptLabel,

  getIndexHealth,
  rebuildIndex,
  confirmEmpty,
  getSettings,
];

/** Operations that exist only in MCP, and so are declared in `lib/mcp`. */
const MCP_OPERATION_NAMES = ['list_resources', 'complete'];

/** What a policy may name. Policy never applies to the owner's operations. */
export const POLICY_NAMES: readonly string[] = [
  ...OPERATIONS.filter(({ requires }) => requires !== 'owner').flatMap(({ name, aliases = [] }) => [
    name,
    ...aliases,
  ]),
  ...MCP_OPERATION_NAMES,
].sort();
