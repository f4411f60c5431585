import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const at = (path) => fileURLToPath(new URL(path, import.meta.url));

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
      // These drive the production build: `npm test` makes it first.
      { extends: true, test: { name: 'integration', include: ['e2e/**/*.test.ts'] } },
    ],
  },
});
