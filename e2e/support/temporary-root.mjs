import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';

const PREFIX = 'tephra-tests-';

/** Puts a run's temporary folders in one, which goes at its end even if tests failed or were skipped. */
export default function setup() {
  // Vitest calls this once for each project.
  if (basename(tmpdir()).startsWith(PREFIX)) return undefined;
  const root = (process.env.TMPDIR = mkdtempSync(join(tmpdir(), PREFIX)));
  // Some tests run the server as another user.
  chmodSync(root, 0o1777);
  return () => rmSync(root, { recursive: true, force: true, maxRetries: 3 });
}
