import { execFile, execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, scratchDir } from './unprivileged';

/** A copy of these parts of the checkout, which lasts as long as the current test. */
export function copyOfSource(parts: string[]) {
  const folder = scratchDir();
  for (const part of parts) cpSync(join(CHECKOUT, part), join(folder, part), { recursive: true });
  return folder;
}

export function commitAll(folder: string) {
  const git = (...args: string[]) =>
    execFileSync(
      'git',
      ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false', ...args],
      { cwd: folder, stdio: 'pipe' },
    );
  git('init');
  git('add', '--all', '--force');
  git('commit', '--no-verify', '--message', 'All');
}

/** Runs one of the copy's scripts, without blocking the servers that the test itself runs. */
export function runScript(
  folder: string,
  [script, ...args]: string[],
  env: Record<string, string | undefined> = {},
) {
  return new Promise<{ status: number; output: string }>((resolve) => {
    const options = { cwd: folder, env: { ...process.env, ...env } };
    execFile(process.execPath, [`scripts/${script}`, ...args], options, (error, stdout, stderr) =>
      resolve({ status: Number(error?.code ?? 0), output: stderr + stdout }),
    );
  });
}
