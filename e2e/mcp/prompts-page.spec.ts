import axe from 'axe-core';
import { expect, test } from '../web/app';

const draft = (verb: string) =>
  `---\ndescription: Review a change\ntags: [code]\nmodel: {name: small, temperature: 0.2}\narguments:\n  - {name: tone, options: [kind, blunt], default: kind}\n---\n## System\n![[Style]]\n## User\n${verb} {{code}} in a {{tone}} way.`;

test('the prompts page moves labels, compares filled versions and counts use', async ({ start, page }) => {
  const app = await start({
    'Style.md': 'Be <b>brief</b>.',
    'Prompts/Review.md': draft('Review'),
    'Prompts/Zed.md': '---\narguments: 5\n---\nText',
  });
  const agent = await app.user.agent({ name: 'Scribe' });
  const served = async () =>
    JSON.stringify(await agent.client.getPrompt({ name: 'review', arguments: { code: 'x' } }));
  await app.pick('ControlOrMeta+P', 'Open prompts');
  await expect(page).toHaveURL(/\/prompts$/);
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('Review {{code}} in a kind way.');

  await agent.call('write_note', { path: 'Prompts/Review', body: draft('Judge'), reason: 'Firmer' });
  await page.getByRole('textbox', { name: 'code' }).fill('the patch');
  await page.getByRole('combobox', { name: 'tone' }).selectOption('blunt');
  const comparison = page.getByRole('region', { name: 'Compare' });
  await expect(comparison.getByRole('figure')).toContainText([
    /Be <b>brief<\/b>.*Review the patch in a blunt way/s,
    'Judge the patch in a blunt way',
  ]);
  await expect(comparison.locator('del, ins')).toHaveText(['Review', 'Judge']);

  expect(await served()).toContain('Judge');
  await page.getByRole('combobox', { name: 'Version labelled production' }).selectOption('1');
  const rows = page.getByRole('region', { name: 'Versions' }).locator('tbody tr');
  await expect(rows).toContainText(['Scribe: Firmer', 'production']);
  for (let use = 0; use < 2; use++) expect(await served()).toContain('Review x');
  await page.getByRole('textbox', { name: 'New label' }).fill('canary');
  await app.button('Add to version 2').click();
  await expect(rows.first()).toContainText('canary');
  await expect(rows.locator('td:last-child')).toHaveText(['1', '2']);

  await page.evaluate(axe.source);
  const violations = await page.evaluate(
    async () => (await (window as unknown as { axe: typeof axe }).axe.run()).violations,
  );
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);

  await page.reload();
  await app.button(/^zed/).click();
  await expect(page.getByRole('note')).toContainText('arguments must be a list');
  await app.button('Open the note').click();
  await expect(page.getByRole('note')).toContainText('This prompt is skipped');

  await app.tab('Prompts').click();
  await app.button(/^capture/).click();
  await app.button('Edit a copy').click();
  await app.expectFile('Prompts/capture.md').toContain('Save this to my notes: {{what}}');
});
