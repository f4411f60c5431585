import fs from 'node:fs';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

// The suite imports Node 22's `fs.globSync` for a command that these tests do not run.
const FS_WITH_GLOB = "data:text/javascript,export * from 'node:fs'; export const globSync = undefined;";

export function resolve(specifier, context, next) {
  const isSuite = context.parentURL?.includes('/@modelcontextprotocol/conformance/');
  return next(isSuite && specifier === 'fs' ? FS_WITH_GLOB : specifier, context);
}

if (isMainThread && !fs.globSync) register(import.meta.url);
