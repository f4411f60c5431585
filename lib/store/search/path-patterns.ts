import { isMainThread } from 'node:worker_threads';
import pLimit from 'p-limit';
import type { Limits } from '../../config';
import { isTephraError } from '../../errors';
import { runTask, type WorkerTask } from '../../workers/pool';
import type { PatternMatches } from '../contract/index-types';
import { regexPace } from './pace';

/** The time limit for all patterns together, as a multiple of the limit for one. */
const SHARED_TIME = 3;

interface Request {
  limits: Limits;
  patterns: readonly string[];
  paths: readonly string[];
}

async function matchPaths({ limits, patterns, paths }: Request): Promise<PatternMatches> {
  const found: PatternMatches = { paths: [], tooCostly: [] };
  const deadline = performance.now() + SHARED_TIME * limits.regexMilliseconds;
  for (const source of patterns) {
    const regexMilliseconds = Math.min(limits.regexMilliseconds, deadline - performance.now());
    try {
      const pattern = new RegExp(source, 'i');
      const matches = regexPace({ ...limits, regexMilliseconds }).run(() =>
        paths.filter((path) => pattern.test(path)),
      );
      found.paths = found.paths.concat(matches);
    } catch (error) {
      if (!isTephraError(error, 'too_large')) throw error;
      found.tooCostly.push(source);
    }
  }
  return found;
}

export const pathPatternsTask: WorkerTask<Request, PatternMatches> = {
  name: 'path-patterns',
  lane: 'quick',
  run: matchPaths,
};

/** Tries regular expressions on a vault's paths, off the main thread, and on each path only once. */
export class PathPatterns {
  private known = { key: '', verdicts: new Map<string, boolean>(), tooCostly: new Set<string>() };
  private readonly oneAtATime = pLimit(1);

  constructor(private readonly limits: Limits) {}

  /** Calls are serialised, so that a costly pattern occupies only one thread, and only once. */
  match(patterns: readonly string[], paths: readonly string[]): Promise<PatternMatches> {
    return this.oneAtATime(() => this.update(patterns, paths));
  }

  private async update(patterns: readonly string[], paths: readonly string[]): Promise<PatternMatches> {
    const key = JSON.stringify(patterns);
    if (key !== this.known.key) this.known = { key, verdicts: new Map(), tooCostly: new Set() };
    const { verdicts, tooCostly } = this.known;
    const unseen = paths.filter((path) => !verdicts.has(path));
    if (unseen.length > 0) {
      const request = {
        limits: this.limits,
        patterns: patterns.filter((each) => !tooCostly.has(each)),
        paths: unseen,
      };
      const found = await (isMainThread ? runTask(pathPatternsTask, request) : matchPaths(request));
      const matched = new Set(found.paths);
      for (const pattern of found.tooCostly) tooCostly.add(pattern);
      // Rebuild the map, to drop paths that no longer exist.
      this.known.verdicts = new Map(paths.map((path) => [path, verdicts.get(path) ?? matched.has(path)]));
    }
    return { paths: paths.filter((path) => this.known.verdicts.get(path)), tooCostly: [...tooCostly] };
  }
}
