import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

process.env.NEXT_TELEMETRY_DISABLED = '1';

/** Runs a command in the checkout, and ends this process if it fails. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** As `run`, but shows only `label` and the time taken. The command's own output is shown if it fails. */
export function runQuietly(label, command, args, options = {}) {
  const started = Date.now();
  process.stderr.write(`${label}… `);
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 256 * 1024 * 1024,
    ...options,
  });
  if (status === 0) return console.error(`done in ${Math.round((Date.now() - started) / 1000)} s`);
  console.error(`failed\n\n${error?.message ?? `${stdout}${stderr}`}`);
  process.exit(status || 1);
}

/** Runs a script from an installed package, given as its path below node_modules. */
export function runTool(script, args, options) {
  run(process.execPath, [join(ROOT, 'node_modules', script), ...args], options);
}
