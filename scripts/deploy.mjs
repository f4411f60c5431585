// Puts the last commit on a Hugging Face Space: npm run deploy -- OWNER/SPACE [--dry-run]
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureInstalled } from './prepare.mjs';
import { ROOT } from './run.mjs';
import { DeployError, describeCommit, spaceFiles } from './space-files.mjs';

const USAGE = 'Name the Space: npm run deploy -- OWNER/SPACE [--dry-run]';
/** The Hub puts these in a new Space. */
const NEW_SPACE_FILES = ['.gitattributes', 'README.md'];

function readArguments() {
  try {
    const { values, positionals } = parseArgs({
      options: { 'dry-run': { type: 'boolean' } },
      allowPositionals: true,
    });
    const [name = '', ...others] = positionals;
    // npm keeps a flag that does not follow `--`, and passes it on as a variable.
    const isDryRun = values['dry-run'] || process.env.npm_config_dry_run === 'true';
    const isNamed = /^\w[\w.-]{0,95}\/\w[\w.-]{0,95}$/.test(name) && others.length === 0;
    if (isNamed || (isDryRun && positionals.length === 0)) return { name, isDryRun };
  } catch {
    // An unknown flag gets the same answer as a missing name.
  }
  throw new DeployError(USAGE);
}

/** From the same places as the `hf` command. */
function findToken({ HF_TOKEN, HF_TOKEN_PATH, HF_HOME, XDG_CACHE_HOME } = process.env) {
  const home = HF_HOME || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'huggingface');
  const file = HF_TOKEN_PATH || join(home, 'token');
  const token = (HF_TOKEN || (existsSync(file) ? readFileSync(file, 'utf8') : '')).trim();
  if (!token)
    throw new DeployError('Set HF_TOKEN to a Hugging Face token with write access, or run "hf auth login".');
  return token;
}

async function upload(name, files, title) {
  const hubUrl = (process.env.HF_ENDPOINT || 'https://huggingface.co').replace(/\/$/, '');
  const space = { repo: { type: 'space', name }, accessToken: findToken(), hubUrl };
  ensureInstalled();
  const hub = await import('@huggingface/hub');
  if (!(await hub.repoExists(space))) await hub.createRepo({ ...space, sdk: 'docker' });

  const present = [];
  for await (const { type, path } of hub.listFiles({ ...space, recursive: true }))
    if (type === 'file') present.push(path);
  if (!present.includes('bin/tephra.mjs') && present.some((path) => !NEW_SPACE_FILES.includes(path)))
    throw new DeployError(`${name} holds another app, whose files this would delete. Name a new Space.`);
  // A route or module that is left over from an earlier version would be built too.
  const stale = present.filter((path) => !files.has(path) && path !== '.gitattributes');
  const operations = [
    ...stale.map((path) => ({ operation: 'delete', path })),
    ...[...files].map(([path, bytes]) => ({ operation: 'addOrUpdate', path, content: new Blob([bytes]) })),
  ];
  await hub.commit({ ...space, title, operations });
  console.log(
    `Uploaded ${files.size} files and removed ${stale.length}. It is building at ${hubUrl}/spaces/${name}`,
  );
  console.log('Notes last only if a private Storage Bucket is attached at /data, in the settings there.');
}

try {
  const { name, isDryRun } = readArguments();
  const [files, { id, isDirty }] = [spaceFiles(ROOT), describeCommit(ROOT)];
  if (isDirty) console.error(`Changes that are not committed are left out. This deploys commit ${id}.`);
  if (isDryRun) console.log([...files.keys()].join('\n'));
  else await upload(name, files, `Deploy Tephra ${id}`);
} catch (error) {
  console.error(error instanceof DeployError ? error.message : `Deploying failed: ${error.message}`);
  process.exitCode = 1;
}
