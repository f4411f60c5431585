import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// The order of the layers within lib/, and import cycles, are checked by .dependency-cruiser.mjs.
const SERVER_FOLDERS = ['store', 'workers', 'access', 'vault', 'http', 'mcp', 'cli', 'shapes', 'config'];
const TESTS = ['**/*.test.{ts,tsx}'];

function forbidImports(files, patterns) {
  return {
    files,
    ignores: TESTS,
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

function layers(names, message, options = {}) {
  return { regex: `^(@/lib/|(\\.\\./)+(lib/)?)(${names.join('|')})(/|$)`, message, ...options };
}

const NO_UI = { regex: '^@/(app|components)/', message: 'lib/ knows nothing of the pages.' };
const NO_SQL = { group: ['better-sqlite3'], message: 'Only lib/store touches SQL.' };
const NO_NODE = { regex: '^node:', message: 'This code also runs in the browser.' };

export default defineConfig(
  globalIgnores(['.next', '.cache', 'next-env.d.ts', 'vaults', 'state', 'test-results', 'playwright-report']),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['{app,components,lib,db}/**/*.{ts,tsx}'],
    ignores: TESTS,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  { files: ['{app,components}/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  forbidImports(['lib/**'], [NO_UI, NO_SQL]),
  forbidImports(['lib/store/**'], [NO_UI]),
  forbidImports(['lib/markdown/**'], [NO_UI, NO_SQL, NO_NODE]),
  forbidImports(
    ['app/**'],
    [layers(['store', 'workers', 'cli'], 'Routes call operations, not the store.'), NO_SQL],
  ),
  forbidImports(
    ['components/**'],
    [
      layers(SERVER_FOLDERS, 'Components import only lib/markdown and types.', {
        allowTypeImports: true,
      }),
      NO_NODE,
    ],
  ),
);
