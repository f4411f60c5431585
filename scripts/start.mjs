import { ensureBuilt } from './prepare.mjs';

ensureBuilt();
// In this process, so that a signal to `npm start` reaches the server. npm has left the caller's directory.
process.chdir(process.env.INIT_CWD ?? '.');
process.argv.splice(2, 0, 'serve');
await import('../bin/tephra.mjs');
