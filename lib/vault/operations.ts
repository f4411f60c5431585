import { exportCalls } from './activity/export-runs';
import { getRun, listRuns } from './activity/runs';
import type { Operation } from './core/operation';
import { listAttachments, readAttachment, writeAttachment } from './files/attachments';
import { exportVault } from './files/export-vault';
import { createFolder, deleteFolder } from './files/folders';
import { getBacklinks } from './find/get-backlinks';
import { getLinks } from './find/get-links';
import { getMentions } from './find/get-mentions';
import { getProperties, getPropertyValues } from './find/get-properties';
import { getTags } from './find/get-tags';
import { searchNotes } from './find/search-notes';
import { getGraph, getTree } from './find/tree-and-graph';
import { confirmEmpty, getIndexHealth, rebuildIndex } from './health/index-health';
import { getDiff } from './history/get-diff';
import { getHistory } from './history/get-history';
import { purgeHistory } from './history/purge-history';
import { restoreNote } from './history/restore-note';
import { listTrash, purgeFromTrash, restoreFromTrash } from './history/trash';
import { importVault } from './import/import-vault';
import { moveNote } from './move/move-note';
import { deleteNote } from './notes/delete-note';
import { editNote } from './notes/edit-note';
import { getOutline } from './notes/get-outline';
import { listNotes } from './notes/list-notes';
import { readNote } from './notes/read-note';
import { readNotes } from './notes/read-notes';
import { writeNote } from './notes/write-note';
import { getPrompt } from './prompts/get-prompt';
import { listPrompts } from './prompts/list-prompts';
import { getPromptVersions, setPromptLabel } from './prompts/versions';
import { acceptProposal, acceptRun, rejectProposal, rejectRun } from './review/decide';
import { getInbox, getProposal, inspectProposal, listProposals } from './review/proposals';
import { getSettings } from './settings/get-settings';
import { undoChange, undoRun } from './undo/undo';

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
  getProperties,
  getPropertyValues,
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
