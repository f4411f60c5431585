import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const at = (path) => fileURLToPath(new URL(path, import.meta.url));

const CONTRACT_AND_LAWS = [
  'lib/store/contract/store-contract.test.ts',
  'lib/store/vault/folder-presence.test.ts',
  'lib/vault/**/laws.test.ts',
];

/** Runs tests against a stand-in for another system's disk: see docs/platforms.md. */
function standIn(name, system, include) {
  const env = {
    STAND_IN: system,
    TEPHRA_WORKER_FILE: at('e2e/support/foreign-worker.mjs'),
    RUNS: process.env.RUNS ?? '3',
  };
  const files = ['e2e/platforms/spelling.stand-in.ts', `e2e/platforms/${name}.stand-in.ts`, ...include];
  return { extends: true, test: { name, env, include: files, setupFiles: ['e2e/support/foreign-disk.mjs'] } };
}

export default defineConfig({
  resolve: { alias: { '@': at('.') } },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 15_000 } },
    maxWorkers: 2,
    globalSetup: ['e2e/support/build-worker.mjs', 'e2e/support/temporary-root.mjs'],
    env: { TEPHRA_WORKER_FILE: at('.cache/worker.mjs') },
    projects: [
      { extends: true, test: { name: 'unit', include: ['{lib,components}/**/*.test.ts'] } },
      standIn('macos', 'darwin', CONTRACT_AND_LAWS),
      standIn('windows', 'win32', CONTRACT_AND_LAWS),
      standIn('mounted', 'linux', []),
      // These drive the production build: `npm test` makes it first.
      { extends: true, test: { name: 'integration', include: ['e2e/**/*.test.ts'] } },
    ],
  },
});
