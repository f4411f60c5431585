import { expect, test } from '../support/browser';

const SCRIPT = "localStorage.setItem('ran', 'yes')";

test('an uploaded SVG, page or script runs nothing in the app', async ({ page, signIn, expectedErrors }) => {
  expectedErrors.push(/sandbox|Content Security Policy|MIME type/);
  await signIn({
    'a.svg': `<svg xmlns="http://www.w3.org/2000/svg" onload="${SCRIPT}"><script>${SCRIPT}</script></svg>`,
    'a.html': `<script>${SCRIPT}</script>`,
    'a.js': SCRIPT,
  });
  await page.goto('/api/files/a.svg');
  expect(await page.evaluate(() => window.origin)).toBe('null');

  const download = page.waitForEvent('download');
  await page.goto('/api/files/a.html').catch(() => undefined);
  expect((await download).suggestedFilename()).toBe('a.html');

  await page.goto('/api/health');
  await expect(page.addScriptTag({ url: '/api/files/a.js' })).rejects.toThrow();
  expect(await page.evaluate(() => localStorage.getItem('ran'))).toBeNull();
});
