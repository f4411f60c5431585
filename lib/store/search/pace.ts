/** How long a search may work on the text of notes, which depends on the thread that it is on. */
import { createContext, Script } from 'node:vm';
import { describeLimit, type Limits } from '../../config';
import { TephraError } from '../../errors';

export interface Pace {
  /** Whether `run` may be interrupted by a timeout. If so, its work must be pure computation. */
  isTimed: boolean;
  /** How many notes to give each `run`. */
  batchSize: number;
  /** The size in bytes of the largest note that may be read on this thread. */
  largestNote: number;
  run<T>(work: () => T): T;
}

/** Thrown on the main thread by a search that should start again on a worker. */
export class TooSlowHere extends Error {}

/** Other tenants wait while the main thread searches. */
const MAIN_THREAD_MS = 100;
const MAIN_THREAD_BYTES = 1024 * 1024;

export function mainThreadPace(): Pace {
  let deadline: number | undefined;
  return {
    isTimed: false,
    batchSize: 1,
    largestNote: MAIN_THREAD_BYTES,
    run(work) {
      // The clock starts at the first `run`. The index lookup before it is not counted, as a worker would repeat
      // it.
      if (performance.now() > (deadline ??= performance.now() + MAIN_THREAD_MS)) throw new TooSlowHere();
      return work();
    },
  };
}

export const UNHURRIED: Pace = { isTimed: false, batchSize: 1, largestNote: Infinity, run: (work) => work() };

/**
 * Uses `vm` only for its timeout, which is the one way to interrupt a regular expression. No user input runs as
 * code.
 */
export function regexPace(limits: Limits): Pace {
  const [script, context] = [new Script('work()'), createContext({})];
  let left = limits.regexMilliseconds;
  const refusal = (): TephraError =>
    new TephraError(
      'too_large',
      `The regular expression is too costly: the limit in milliseconds is ${describeLimit(limits, 'regexMilliseconds')}. Simplify it, or add a word, tag: or path: to narrow the search.`,
    );
  return {
    isTimed: true,
    batchSize: 50,
    largestNote: Infinity,
    run<T>(work: () => T): T {
      if (left <= 0) throw refusal();
      const start = performance.now();
      try {
        return script.runInContext(Object.assign(context, { work }), { timeout: Math.ceil(left) }) as T;
      } catch (error) {
        // Backtracking can also run out of stack, and a pattern can be too big to compile.
        const isTimeout = (error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
        throw isTimeout || error instanceof RangeError || error instanceof SyntaxError ? refusal() : error;
      } finally {
        left -= performance.now() - start;
      }
    },
  };
}
