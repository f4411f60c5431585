import { expect, test } from './support/browser';
import { readFiles } from './support/files';

const NOTE_COUNT = 600;

function generateVault() {
  const files: Record<string, string> = {
    'Concepts/Zettelkasten.md': '# Zettelkasten\n\nA box of linked slips.\n',
  };
  for (let n = 1; n < NOTE_COUNT; n += 1) {
    const mention = n % 20 === 0 ? 'Zettelkasten, zettelkasten and more zettelkasten.' : '';
    files[`Shelf ${n % 12}/Note ${n}.md`] =
      `---\ntags: [shelf/s${n % 12}]\n---\nAfter [[Note ${n - 1}]]. ${mention}\r\n`;
  }
  return files;
}

test('an agent writes a note over MCP, and its owner reads it in the browser', async ({
  page,
  signIn,
  server,
}) => {
  const files = generateVault();
  const owner = await signIn(files);
  const agent = await owner.agent({ name: 'Scribe' });

  await test.step('every note is indexed, and no file has changed', async () => {
    await expect
      .poll(() => agent.api.ok('GET', '/api/index/health'))
      .toMatchObject({ note_count: NOTE_COUNT, indexing: false });
    expect(readFiles(owner.folder)).toEqual(files);
  });

  await test.step('the agent lists, searches, writes and sees its backlink', async () => {
    const listed: string[] = [];
    let cursor: string | undefined;
    do {
      const { notes, next_cursor } = await agent.call('list_notes', { cursor });
      listed.push(...notes.map(({ path }: { path: string }) => path));
      cursor = next_cursor;
    } while (cursor);
    expect(listed.sort()).toEqual(Object.keys(files).sort());

    expect((await agent.call('search_notes', { query: 'zettelkasten' })).results[0].title).toBe(
      'Zettelkasten',
    );
    await agent.call('write_note', {
      path: 'Agent/Findings',
      body: '# Findings\n\nStart from [[Zettelkasten]].',
    });
    expect((await agent.call('get_backlinks', { path: 'Concepts/Zettelkasten' })).backlinks).toMatchObject([
      { path: 'Agent/Findings.md', title: 'Findings', context: expect.stringContaining('Start from') },
    ]);
  });

  await test.step('the owner opens it from the tree and follows its link', async () => {
    const tree = page.getByRole('tree');
    await tree.getByRole('treeitem', { name: 'Agent' }).click();
    await tree.getByRole('treeitem', { name: 'Findings' }).click();
    const article = page.locator('main article');
    await expect(article).toContainText('Start from Zettelkasten.');
    await article.getByRole('link', { name: 'Zettelkasten' }).click();
    await expect(article).toContainText('A box of linked slips.');
    await expect(page).toHaveURL(/\/notes\/Concepts\/Zettelkasten/);
  });

  await test.step('a second user reaches none of it', async () => {
    const stranger = await (await server.user({ 'Own.md': 'their own' })).agent();
    expect((await stranger.call('list_notes')).notes).toMatchObject([{ path: 'Own.md' }]);
    expect((await stranger.call('search_notes', { query: 'zettelkasten' })).results).toEqual([]);
    expect(await stranger.attempt('read_note', { path: 'Agent/Findings' })).toMatchObject({
      error: 'not_found',
    });
    expect(await stranger.attempt('read_note', { path: `../${owner.name}/Agent/Findings` })).toMatchObject({
      error: 'invalid_path',
    });
    expect((await stranger.api.request('GET', '/api/files/Agent/Findings.md')).status).toBe(404);
  });
});
