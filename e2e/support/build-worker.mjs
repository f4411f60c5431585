import { bundle } from '../../scripts/bundle.mjs';

/** Unit tests run the real worker thread, which needs plain JavaScript. */
export async function setup() {
  await bundle({ worker: 'lib/workers/entry.ts' }, '.cache');
}
