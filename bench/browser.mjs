// Times the web app in Chromium on a copy of a vault: npm run bench:browser -- --vault DIR
import { statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { launchOptions } from '../scripts/chromium.mjs';
import { installProbe } from './browser.probe.mjs';
import { describeMachine, Tephra } from './harness.mjs';
import { percentile, times } from './stats.mjs';

const RUNS = 10;
const SAMPLED_NOTES = 30;
const FILTERS = ['a', 'e', 'plugin', 'note', 'dark', 'the', 'zettel', 'o', 'sync', 'graph view'];
const SENTENCE = 'The quick brown fox jumps over the lazy dog. ';

const { values } = parseArgs({
  options: { vault: { type: 'string' }, port: { type: 'string', default: '0' } },
});
if (!values.vault) throw new Error('Name a folder of notes with --vault DIR.');

const server = new Tephra(values.vault);
const vault = server.folderOf('local');
const figures = {};

function record(name, samples) {
  const at = (share) => Math.round(percentile(samples, share));
  figures[name] = { samples: samples.length, median: at(0.5), p95: at(0.95), worst: at(1) };
}

async function collect(items, measure) {
  const samples = [];
  for (const item of items) {
    // Lets the work that follows one step end before the next is timed.
    await sleep(300);
    samples.push(await measure(item));
  }
  return samples;
}

const probe = (page, name, ...args) =>
  page.evaluate(([method, rest]) => window.probe[method](...rest), [name, args]);
const addressOf = (path) => `/notes/${path.split('/').map(encodeURIComponent).join('/')}`;

async function measureLoad(page, path) {
  const load = async () => {
    await page.goto(addressOf(path));
    return probe(page, 'treePaint');
  };
  record('Tree painted after its data, ms', await collect(times(RUNS), load));
  const scripts = await Promise.all(
    (await probe(page, 'scriptsBeforeNote')).map((url) => page.request.get(url)),
  );
  const sizes = await Promise.all(scripts.map(async (script) => gzipSync(await script.body()).length));
  record('Gzipped script before the first note, KB', [sizes.reduce((sum, size) => sum + size) / 1000]);
}

async function measureTree(page, folder) {
  const rowCounts = [];
  async function counting(name, argument) {
    const time = await probe(page, name, argument);
    rowCounts.push(await probe(page, 'rowCount'));
    return time;
  }
  async function expand() {
    await page.getByRole('button', { name: 'Collapse all' }).click();
    // After a reload, so that each run also sorts the folder.
    await page.goto('/settings');
    await probe(page, 'treePaint');
    const names = folder.split('/');
    return (
      await collect(times(names.length), (depth) => counting('expand', names.slice(0, depth + 1).join('/')))
    ).at(-1);
  }
  if (folder !== '.') record('Expanding the largest folder, ms', await collect(times(RUNS), expand));
  record('Filtering the tree, ms', await collect(FILTERS, (text) => counting('filter', text)));
  record('Tree rows in the DOM', rowCounts);
}

async function open(page, path, how = 'open') {
  await probe(page, 'filter', path);
  await sleep(100);
  return probe(page, how, path);
}

async function measureTyping(page) {
  await page.getByRole('button', { name: 'Edit', exact: true }).click();
  await page.getByRole('textbox', { name: 'Note text' }).waitFor();
  for (const [where, key] of [
    ['start', 'Shift'],
    ['end', 'ControlOrMeta+End'],
  ]) {
    await page.keyboard.press(key);
    await sleep(2000);
    await page.evaluate(() => (window.probe.keys.length = 0));
    for (let sentence = 0; sentence < 3; sentence++) {
      await page.keyboard.type(SENTENCE, { delay: 60 });
      // Long enough for an autosave, whose effects then meet the next sentence.
      await sleep(650);
    }
    record(
      `Key to paint at the ${where} of the largest note, ms`,
      await page.evaluate(() => window.probe.keys),
    );
  }
  await page.getByRole('button', { name: 'Read', exact: true }).click();
}

async function measureLive(page, origin) {
  const token = await server.token();
  const write = (path, body) =>
    fetch(`${origin}/api${addressOf(path)}`, {
      method: 'PUT',
      headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
      body: JSON.stringify({ body }),
    });
  await write('0 Live', 'Start');
  await page.goto(addressOf('0 Live'));
  await probe(page, 'treePaint');
  await probe(page, 'filter', '0 Live');

  const places = {
    'open note': ['main article', (mark) => write('0 Live', mark)],
    tree: ['[role="tree"]', (mark) => write(`0 Live ${mark}`, '')],
    backlinks: ['[aria-label="About this note"]', (mark) => write('0 Source', `${mark} [[0 Live]]`)],
  };
  for (const [place, [selector, change]] of Object.entries(places)) {
    async function delay(run) {
      const mark = `${place} mark${run}`;
      const [start, shown] = [Date.now(), probe(page, 'whenText', selector, mark)];
      await change(mark);
      return (await shown) - start;
    }
    record(`An agent's write to the ${place}, ms`, await collect(times(RUNS), delay));
  }
}

async function measure(browser, link) {
  const { origin } = new URL(link);
  const page = await browser.newPage({ baseURL: origin, viewport: { width: 1440, height: 900 } });
  // Real vaults link to other people's servers, so block every outside request.
  await page.route(
    (url) => url.origin !== origin,
    (route) => route.abort(),
  );
  await page.addInitScript(installProbe);
  await page.goto(link);
  const get = async (url) => (await page.request.get(url)).json();
  while ((await get('/api/index/health')).indexing) await sleep(500);

  const sizes = new Map(
    (await get('/api/tree')).files.map(({ path }) => [path, statSync(join(vault, path)).size]),
  );
  const notes = [...sizes.keys()].filter((path) => path.endsWith('.md') && sizes.get(path) > 0).sort();
  const largest = notes.reduce((a, b) => (sizes.get(b) > sizes.get(a) ? b : a));
  const folders = new Map();
  for (const folder of notes.map((path) => posix.dirname(path)))
    folders.set(folder, (folders.get(folder) ?? 0) + 1);
  const [folder, fileCount] = [...folders].reduce((a, b) => (b[1] > a[1] ? b : a));
  const [first, ...sample] = notes.filter(
    (_, index) => index % Math.ceil(notes.length / (SAMPLED_NOTES + 1)) === 0,
  );

  await measureLoad(page, first);
  await measureTree(page, folder);
  record('Opening a note, ms', await collect(sample, (path) => open(page, path)));
  for (const [how, part] of [
    ['open', 'first screen'],
    ['openWhole', 'whole'],
  ]) {
    async function openAfresh() {
      await page.goto(addressOf(first));
      await probe(page, 'scriptsBeforeNote');
      await sleep(500);
      return open(page, largest, how);
    }
    record(`Opening the largest note, ${part}, ms`, await collect(times(RUNS / 2), openAfresh));
  }
  await measureTyping(page);
  await measureLive(page, origin);

  console.log(
    `${notes.length} notes; largest ${sizes.get(largest)} bytes; largest folder ${fileCount} notes`,
  );
  console.log(`${describeMachine()}; Chromium ${browser.version()}`);
  console.table(figures);
}

const browser = await chromium.launch(await launchOptions());
try {
  await measure(browser, (await server.start(values.port)).link);
} finally {
  await browser.close();
  await server.stop();
}
