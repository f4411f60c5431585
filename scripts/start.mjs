import { ensureBuilt } from './prepare.mjs';

// npm keeps a flag that does not follow `--`, and passes it on as a variable.
const kept = ['vault', 'data', 'port', 'host'].find((flag) => process.env[`npm_config_${flag}`]);
if (kept) {
  console.error(
    `npm took --${kept} for itself. Write "npm start -- --${kept} …", and in PowerShell quote the '--'.`,
  );
  process.exit(1);
}

ensureBuilt();
// Run the server in this process, so that signals to `npm start` reach it. First return to the directory that
// npm was called from.
process.chdir(process.env.INIT_CWD ?? '.');
process.argv.splice(2, 0, 'serve');
await import('../bin/tephra.mjs');
