import { confirmEmptyTask } from './store/confirm-empty';
import { forgetTask } from './store/forget';
import { snapshotTask } from './store/mirror/snapshots';
import { recoverTask } from './store/recover';
import { scanTask } from './store/scan-task';
import { pathPatternsTask } from './store/search/path-patterns';
import { mentionsTask, searchTask } from './store/search/search-task';
import { serveTasks } from './store/workers';
import { operationTask } from './vault/core/execute';
import { OPERATIONS } from './vault/operations';

/** The entry point of worker threads. */
export default serveTasks([
  scanTask,
  confirmEmptyTask,
  forgetTask,
  recoverTask,
  snapshotTask,
  searchTask,
  mentionsTask,
  pathPatternsTask,
  operationTask(OPERATIONS),
]);
