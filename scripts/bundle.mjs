import { build } from 'esbuild';
import { NATIVE_PACKAGES } from './native-packages.mjs';
import { ROOT } from './run.mjs';

/** Bundles the code that runs outside Next. `entries` maps output names to source files. */
export async function bundle(entries, outdir) {
  await build({
    absWorkingDir: ROOT,
    entryPoints: entries,
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    // Less to parse at each start. Names stay, so that stack traces can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    platform: 'node',
    target: 'node20',
    format: 'esm',
    external: NATIVE_PACKAGES,
    // Bundled CommonJS packages still call require for Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  });
}
