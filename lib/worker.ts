import { forgetTask } from './store/forget';
import { scanTask } from './store/scan-task';
import { mentionsTask, searchTask } from './store/search/search-task';
import { serveTasks } from './store/workers';
import { operationTask } from './vault/core/execute';
import { OPERATIONS } from './vault/operations';

/** The entry point of worker threads. */
export default serveTasks([scanTask, forgetTask, searchTask, mentionsTask, operationTask(OPERATIONS)]);
