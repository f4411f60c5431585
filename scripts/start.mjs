import { ensureBuilt } from './prepare.mjs';

ensureBuilt();
// Run the server in this process, so that signals to `npm start` reach it. First return to the directory that
// npm was called from.
process.chdir(process.env.INIT_CWD ?? '.');
process.argv.splice(2, 0, 'serve');
await import('../bin/tephra.mjs');
