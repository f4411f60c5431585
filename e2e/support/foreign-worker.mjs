import './foreign-disk.mjs';

/** The worker thread, on the same stand-in as the test that starts it. */
const worker = await import(new URL('../../.cache/worker.mjs', import.meta.url).href);
export default worker.default;
