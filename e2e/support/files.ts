import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';

export type Files = Record<string, string | Uint8Array>;

export function temporaryDir() {
  return realpathSync(mkdtempSync(join(tmpdir(), 'tephra-test-')));
}

export function writeFiles(folder: string, files: Files) {
  mkdirSync(folder, { recursive: true });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Every file below a folder, hidden ones included. `latin1` keeps each byte distinct. */
export function readFiles(folder: string, encoding: 'utf8' | 'latin1' = 'utf8'): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  const read = (path: string) => {
    try {
      return [[relative(folder, path), readFileSync(path, encoding)]];
    } catch (error) {
      // A running vault removes its temporary files just after it answers.
      if (error.code === 'ENOENT') return [];
      throw error;
    }
  };
  return Object.fromEntries(paths.flatMap(read));
}
