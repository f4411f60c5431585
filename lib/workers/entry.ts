import { snapshotTask } from '../store/mirror/snapshots';
import { scanTask } from '../store/scan/scan-task';
import { pathPatternsTask } from '../store/search/path-patterns';
import { mentionsTask, searchTask } from '../store/search/search-task';
import { confirmEmptyTask } from '../store/vault/confirm-empty';
import { rebuildDatabaseTask } from '../store/vault/rebuild-database';
import { retentionTask } from '../store/vault/retention';
import { operationTask } from '../vault/core/execute';
import { OPERATIONS } from '../vault/operations';
import { serveTasks } from './pool';

/** The entry point of worker threads. */
export default serveTasks([
  scanTask,
  confirmEmptyTask,
  retentionTask,
  rebuildDatabaseTask,
  snapshotTask,
  searchTask,
  mentionsTask,
  pathPatternsTask,
  operationTask(OPERATIONS),
]);
