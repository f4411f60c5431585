import { gzipSync } from 'node:zlib';
import { expect, test } from './app';

test('a note shows with at most 300 KB of script, and the editor comes later', async ({ start, page }) => {
  const app = await start({ 'A.md': '# A\n\nSome [[A|text]].' }, 'A');
  const urls = new Set<string>();
  const scripts = () => Promise.all([...urls].map(async (url) => (await page.request.get(url)).body()));

  // With its timers all but stopped, the page fetches nothing ahead of need.
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.goto('about:blank');
  page.on('request', (request) => request.resourceType() === 'script' && urls.add(request.url()));
  await page.goto('/notes/A');
  await expect.poll(() => page.clock.runFor(50).then(() => app.note.isVisible())).toBe(true);
  const first = await scripts();
  expect(first.some((script) => script.includes('note-content'))).toBe(true);
  expect(first.reduce((sum, script) => sum + gzipSync(script).length, 0)).toBeLessThanOrEqual(300_000);
  for (const trace of ['cm-scroller', 'mjx-container', 'sigma-', 'flowchart']) {
    expect(first.filter((script) => script.includes(trace)).length, trace).toBe(0);
  }

  await app.edit();
  expect((await scripts()).some((script) => script.includes('cm-scroller'))).toBe(true);
});
