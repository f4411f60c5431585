import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
// The built server reaches it through a CommonJS stand-in, which has no named exports.
import Piscina from 'piscina';
import { type ErrorBody, isTephraError, TephraError } from '../errors';
import { log } from '../log';
import { perProcess } from '../per-process';
import type { Progress } from '../shapes/vault';
import type { TaskControls } from '../store/contract/common-types';
import { errorCode, explainDiskError } from '../store/disk/disk-errors';
import type { VaultLocation } from '../store/vault/location';
import { lockYielding, lockFileOf, LockTaken, vaultIsBusy, withWriteLock } from '../store/write/lock';
import { assertNotHolding } from '../store/write/lock-holder';
import { KeyedQueue } from './keyed-queue';

/** Work for another thread. `entry.ts` lists every task; input and output must be plain data. */
export interface WorkerTask<Input, Output> {
  name: string;
  /** Quick tasks have threads of their own, so that they never queue behind an import. */
  lane: 'bulk' | 'quick';
  /** The task is safe to stop and restart whenever it is not holding the write lock. */
  isRepeatable?: true;
  run(input: Input, controls: TaskControls): Promise<Output>;
}

export interface TaskMessage {
  name: string;
  input: unknown;
  port: MessagePort;
  /** Set to 1 to ask the task to stop. It is shared memory, since a busy thread does not process messages. */
  cancelled: Int32Array;
}

type TaskReply = { output: unknown } | { refusal: ErrorBody } | { isLockTaken: true };

const IDLE_MS = 20_000;
const MOST_RESTARTS = 400;
const turns = perProcess('worker-turns', () => new KeyedQueue());
const pools = perProcess(
  'workers',
  (): Partial<Record<'bulk' | 'quick', Piscina<TaskMessage, TaskReply>>> => ({}),
);

function createPool(lane: keyof typeof pools): Piscina<TaskMessage, TaskReply> {
  const filename = process.env.TEPHRA_WORKER_FILE;
  if (!filename)
    throw new Error('Tephra must be started with the tephra command, which names its worker file');
  // Without atomics a thread keeps its event loop running between tasks, and can be ended when idle.
  return new Piscina({
    filename,
    minThreads: 0,
    maxThreads: 4,
    idleTimeout: IDLE_MS,
    atomics: 'disabled',
    resourceLimits: { maxYoungGenerationSizeMb: lane === 'bulk' ? 48 : 24 },
  });
}

/** The state folder of the vault that a task works on. The input is a `VaultLocation`, or has one as `location`. */
function stateDirOf(input: unknown): string | undefined {
  const { location, stateDir } = (input ?? {}) as Partial<VaultLocation & { location: VaultLocation }>;
  return location?.stateDir ?? stateDir;
}

/**
 * Runs a task on a worker. Each vault uses at most one thread per lane at a time. Its other tasks, and any task
 * waiting for the write lock, queue on the calling thread, so that workers stay free for other vaults.
 */
export async function runTask<Input, Output>(
  task: WorkerTask<Input, Output>,
  input: Input,
  controls: TaskControls = {},
): Promise<Output> {
  controls.signal?.throwIfAborted();
  const stateDir = stateDirOf(input);
  if (stateDir === undefined) return runOnThread(task, input, controls);
  if (task.lane === 'bulk') assertNotHolding(lockFileOf(stateDir));
  for (let restarts = 0; restarts <= MOST_RESTARTS; restarts += 1) {
    const lockIsFree = (): Promise<void> => withWriteLock(stateDir, async () => undefined);
    const attempt = async (): Promise<Output> => {
      if (task.lane === 'bulk') await lockIsFree();
      return runOnThread(task, input, controls);
    };
    try {
      return await turns.take(`${task.lane} ${stateDir}`, attempt, controls.signal);
    } catch (error) {
      if (!(error instanceof LockTaken)) throw error;
    }
    // Wait outside the queue, since the lock's holder may itself be waiting for a quick thread.
    await lockIsFree();
  }
  throw vaultIsBusy();
}

async function runOnThread<Input, Output>(
  task: WorkerTask<Input, Output>,
  input: Input,
  { signal, onProgress }: TaskControls,
): Promise<Output> {
  signal?.throwIfAborted();
  const { port1, port2 } = new MessageChannel();
  const cancelled = new Int32Array(new SharedArrayBuffer(4));
  const cancel = (): void => void Atomics.store(cancelled, 0, 1);
  signal?.addEventListener('abort', cancel);
  port1.on('message', (progress: Progress) => onProgress?.(progress));
  try {
    const pool = (pools[task.lane] ??= createPool(task.lane));
    const reply = await pool.run(
      { name: task.name, input, port: port2, cancelled },
      { transferList: [port2] as never },
    );
    // The reply uses another port, so it can arrive before the last progress reports.
    for (let late; (late = receiveMessageOnPort(port1));) onProgress?.(late.message as Progress);
    if ('output' in reply) return reply.output as Output;
    if ('isLockTaken' in reply) throw new LockTaken();
    const { error, message, ...details } = reply.refusal;
    throw new TephraError(error, message, details);
  } catch (error) {
    signal?.throwIfAborted();
    if (errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY')
      throw new TephraError(
        'too_large',
        'This takes more memory than the server has. Do it in smaller parts.',
      );
    throw error;
  } finally {
    signal?.removeEventListener('abort', cancel);
    port1.close();
  }
}

const wake: WorkerTask<undefined, undefined> = { name: 'wake', lane: 'bulk', run: async () => undefined };

/** Starts a thread now, so that the first vault to open does not wait for one. */
export function wakeWorker(): void {
  runTask(wake, undefined).catch((error: unknown) =>
    log.error({ err: error }, 'A worker thread could not start'),
  );
}

/** The worker's side of `runTask`. */
export function serveTasks(
  tasks: readonly WorkerTask<never, unknown>[],
): (message: TaskMessage) => Promise<TaskReply> {
  return async ({ name, input, port, cancelled }) => {
    const task = [...tasks, wake].find((candidate) => candidate.name === name);
    if (!task) throw new Error(`No worker task is named ${name}`);
    const stopper = new AbortController();
    const onProgress = (progress: Progress): void => {
      port.postMessage(progress);
      if (Atomics.load(cancelled, 0) === 1) stopper.abort(new Error('Cancelled'));
    };
    lockYielding.when = task.isRepeatable ? 'always' : 'until first held';
    try {
      return { output: await task.run(input as never, { signal: stopper.signal, onProgress }) };
    } catch (thrown) {
      if (thrown instanceof LockTaken) return { isLockTaken: true };
      // Cloning an error would drop its code and details.
      const error = explainDiskError(thrown);
      if (isTephraError(error)) return { refusal: error.toJSON() };
      throw error;
    } finally {
      port.close();
    }
  };
}
