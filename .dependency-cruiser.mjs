/** Lowest first: a layer imports only from those before it. */
const LAYERS = ['markdown', '(?:store|workers)', 'access', 'vault', 'http', 'mcp', 'cli'];
const TESTS = '\\.test\\.tsx?$';
/** It lists the tasks of every layer, as the command line lists the commands. */
const WORKER_ENTRY = '^lib/workers/entry\\.ts$';

const layerRules = LAYERS.slice(0, -1).map((layer, index) => ({
  name: 'layers',
  comment: 'Imports run one way: see docs/architecture.md.',
  severity: 'error',
  from: { path: `^lib/${layer}/`, pathNot: [TESTS, WORKER_ENTRY] },
  to: { path: LAYERS.slice(index + 1).map((above) => `^lib/${above}/`) },
}));

export default {
  forbidden: [
    ...layerRules,
    {
      name: 'no-cycle',
      comment: 'Move what both files need into a third.',
      severity: 'error',
      from: {},
      // A note can embed a note, so these components really do recurse.
      to: { circular: true, viaOnly: { pathNot: '^components/markdown/note-embed\\.tsx$' } },
    },
  ],
  options: {
    // Counts imports of types too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    includeOnly: '^(app|bench|components|db|e2e|lib|scripts)/',
  },
};
