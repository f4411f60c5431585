import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeFiles } from '../support/files';
import { copyOfSource, runScript } from '../support/source-copy';
import { CHECKOUT, scratchDir } from '../support/unprivileged';

/** The real start script, with noisy stand-ins for npm, the build and the server. */
function firstRun({ buildStatus }: { buildStatus: number }) {
  const folder = copyOfSource(['scripts', 'package-lock.json']);
  writeFiles(folder, {
    'npm-cli.js': `require('fs').mkdirSync('node_modules'); console.error('npm warn deprecated');`,
    'scripts/build.mjs': `console.log('Route (app)'); console.error('Type error'); process.exit(${buildStatus});`,
    'bin/tephra.mjs': `console.log('Sign in with this link');`,
  });
  return runScript(folder, ['start.mjs'], { npm_execpath: join(folder, 'npm-cli.js'), INIT_CWD: folder });
}

it('shows one line for each step, and then the link', async () => {
  const { status, output } = await firstRun({ buildStatus: 0 });
  expect(status).toBe(0);
  expect(output.trim().split('\n')).toEqual([
    expect.stringMatching(/^Installing dependencies.* done in \d+ s$/),
    expect.stringMatching(/^Building.* done in \d+ s$/),
    'Sign in with this link',
  ]);
});

it("shows a failed step's own output", async () => {
  expect(await firstRun({ buildStatus: 3 })).toEqual({
    status: 3,
    output: expect.stringMatching(/Building.* failed\s+Route \(app\)\s+Type error\s*$/),
  });
});

it('expands ~ in a path that no shell has expanded', () => {
  const home = scratchDir();
  execFileSync(
    process.execPath,
    [join(CHECKOUT, 'bin/tephra.mjs'), 'token', '--user', 'ada', '--data', '~/data'],
    {
      cwd: scratchDir(),
      env: { ...process.env, HOME: home, USERPROFILE: home },
    },
  );
  expect(existsSync(join(home, 'data/state'))).toBe(true);
});

it('never leads to the package of that name in the public registry, which is not ours', () => {
  const pattern = /\b(?:npx|dlx|bunx|npm (?:i|install|exec))\W+(?:-{1,2}[\w-]+\W+)*tephra(?![\w.-])/;
  const sources = import.meta.glob(
    ['../../README.md', '../../docs/*.md', '../../{app,components,lib,scripts}/**/*.{ts,tsx,mjs}'],
    { eager: true, query: '?raw', import: 'default' },
  );
  expect(Object.keys(sources).length).toBeGreaterThan(500);
  expect(Object.keys(sources).filter((path) => pattern.test(sources[path]))).toEqual([]);
});
