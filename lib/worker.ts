import { scanTask } from './store/scan-task';
import { mentionsTask, searchTask } from './store/search/search-task';
import { serveTasks } from './store/workers';
import { writeAttachment } from './vault/attachments';
import { operationTask } from './vault/core/perform';
import { editNote } from './vault/edit-note';
import { deleteFolder } from './vault/folders';
import { getOutline } from './vault/get-outline';
import { importVault } from './vault/import/import-vault';
import { moveNote } from './vault/move-note';
import { getPrompt } from './vault/prompts/get-prompt';
import { readNote } from './vault/read-note';
import { restoreNote } from './vault/restore-note';
import { writeNote } from './vault/write-note';

/** Every operation that calls `offloadIf`. */
const OFFLOADED = [
  deleteFolder,
  editNote,
  getOutline,
  getPrompt,
  importVault,
  moveNote,
  readNote,
  restoreNote,
  writeAttachment,
  writeNote,
];

/** The entry point of worker threads. */
export default serveTasks([scanTask, searchTask, mentionsTask, operationTask(OFFLOADED)]);
