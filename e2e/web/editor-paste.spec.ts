import { expect, PIXEL, test } from './app';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

/** Goes round the clipboard's own cleaning of HTML, which a copy from another program does not get. */
const paste = (app, html: string, text = 'plain') =>
  app.editor.evaluate(
    (editor, flavours) => {
      const clipboardData = new DataTransfer();
      for (const [type, data] of flavours) clipboardData.setData(type, data);
      editor.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
    },
    [
      ['text/html', html],
      ['text/plain', text],
    ],
  );

const run = (text: string, style = '') =>
  `<span style="font-size:11pt;white-space:pre-wrap;font-weight:400;${style}">${text}</span>`;
const wordItem = (level: number, bullet: string, text: string) =>
  `<p class=MsoListParagraph style='text-indent:-.25in;mso-list:l0 level${level} lfo1'><![if !supportLists]><span><span style='mso-list:Ignore'>${bullet}<span>&nbsp;&nbsp; </span></span></span><![endif]>${text}<o:p></o:p></p>`;

const SOURCES = {
  'a web page': [
    `<h2>Tea<a href="https://a.test/#tea">¶</a></h2><script>alert(1)</script>
    <p>A <b>bold </b>snake_case <a href="https://a.test/x_(y)">link [1]</a>, <a href="javascript:alert(1)">no link</a>, 2 * 3, &lt;b&gt; #1 #tag %%x%% $5 and $6.</p>
    <img src="https://a.test/cup.png" alt="Cup"><img src="https://a.test/t.gif" width="1" height="1">
    <ol start="3"><li><p>One</p><ul><li><input type="checkbox" checked> Done</li></ul></li><li>Two</li></ol>
    <pre><code class="language-js">a &lt; b\n  c</code></pre>
    <p><span class="katex"><math><annotation encoding="application/x-tex">a_1</annotation></math><span>a1</span></span></p>
    <table><tr><td colspan="2">a|b</td></tr><tr><td><p>1</p><p>2</p></td><td><i>3</i></td></tr></table>`,
    [
      '## Tea',
      'A **bold** snake_case [link \\[1\\]](https://a.test/x_%28y%29), no link, 2 * 3, \\<b> #1 \\#tag %\\%x%\\% $5 and $6.',
      '![Cup](https://a.test/cup.png)',
      '3. One\n\t- [x] Done\n4. Two',
      '```js\na < b\n  c\n```',
      '$a_1$',
      '| a\\|b |  |\n| --- | --- |\n| 1<br>2 | *3* |',
    ].join('\n\n'),
  ],
  'Google Docs': [
    `<meta charset="utf-8"><b style="font-weight:normal;" id="docs-internal-guid-1"><h1>${run('Plan', 'font-weight:700')}</h1>
    <p>${run('Go ')}${run('no', 'font-weight:700')}${run('w ', 'font-weight:700')}${run('x', 'font-style:italic')}${run(' ')}<a href="https://www.google.com/url?q=https://a.test/&amp;sa=D">${run('here')}</a></p><br>
    <ul><li><p>${run('a')}</p></li><ul><li><p>${run('b', 'text-decoration:line-through')}</p></li></ul><li aria-checked="false"><p>${run('c')}</p></li></ul></b>`,
    '# Plan\n\nGo **now** *x* [here](https://a.test/)\n\n- a\n\t- ~~b~~\n- [ ] c',
  ],
  Word: [
    `<html><head><style>p { margin: 0 }</style></head><body><!--StartFragment--><p class=MsoTitle>Plan</p><p class=MsoNormal>One\nline<o:p>&nbsp;</o:p></p><p class=MsoNormal><o:p>&nbsp;</o:p></p>
    ${wordItem(1, '1.', 'a')}${wordItem(2, 'o', '<b>b</b>')}${wordItem(1, '2.', 'c')}<img src="file:///C:/Temp/clip.png"></body></html>`,
    '# Plan\n\nOne line\n\n1. a\n\t- **b**\n2. c',
  ],
  'a code editor': [
    '<div style="font-family:Consolas;white-space:pre"><div><span style="font-weight:bold">plain</span></div></div>',
    'plain',
  ],
};

for (const [source, [html, markdown]] of Object.entries(SOURCES)) {
  test(`HTML from ${source} is pasted as Markdown, and fetches nothing`, async ({ start, page }) => {
    const app = await start({ 'A.md': '' }, 'A');
    await app.edit();
    const fetched = [];
    page.on('request', (request) => request.url().includes('a.test') && fetched.push(request.url()));
    await paste(app, html);
    await app.expectFile('A.md').toBe(markdown);
    expect(fetched).toEqual([]);
  });
}

test('Mod+V converts, Mod+Shift+V and a code block do not', async ({ start, page }) => {
  const app = await start({ 'A.md': '' }, 'A');
  await app.edit();
  await page.evaluate(() =>
    navigator.clipboard.write([new ClipboardItem({ 'text/html': '<b>tea</b>', 'text/plain': 'tea' })]),
  );
  await app.keys('{Mod+v} {Mod+Shift+v}{Enter}```{Enter}{Mod+v}');
  await app.expectFile('A.md').toBe('**tea** tea\n```\ntea\n```');
});

test('pasted blocks stay in their quote, and a picture within them becomes an attachment', async ({
  start,
}) => {
  const app = await start({ 'A.md': '> a' }, 'A');
  await app.edit();
  await app.keys('{End}');
  await paste(app, `<h2>b</h2><p><img src="data:image/png;base64,${PIXEL.toString('base64')}"></p>`);
  await app.expectFile('A.md').toMatch(/^> a\n>\n> ## b\n>\n> !\[\[Pasted image \d{14}\.png\]\]$/);
});

test('blocks and headings complete, in one note and across the vault', async ({ start, page }) => {
  const other = '## Brewing times\n\nSteep it\n\n- Pour ^pour\n\n| Cup |\n| - |\nAfter';
  const app = await start({ 'A.md': 'Own words\n\n', 'Tea.md': other, 'Decoy.md': 'brewing times' }, 'A');
  await app.edit('Source');
  await app.keys('{Mod+End}');
  const options = page.locator('.cm-tooltip-autocomplete:not([class*=disabled])').getByRole('option');
  for (const [typed, option] of [
    ['[[Tea#^stee', 'Steep it'],
    [' [[^^pou', 'Pour'],
    [' [[## brew ti', 'Brewing times'],
    [' [[#^own', 'Own words'],
  ]) {
    await app.keys(typed);
    await expect(options).toHaveText([new RegExp(`^${option}`)]);
    await options.click();
  }
  const links =
    /^Own words \^(\w{6})\n\n\[\[Tea#\^(\w{6})\]\] \[\[Tea#\^pour\]\] \[\[Tea#Brewing times\]\] \[\[#\^\1\]\]$/;
  await app.expectFile('A.md').toMatch(links);
  const [, , id] = links.exec((await (await app.user.person()).ok('GET', '/api/notes/A')).content);
  await app.expectFile('Tea.md').toBe(other.replace('Steep it', `Steep it ^${id}`));
});

test('typing goes on after a pasted address, lines or code', async ({ start, page }) => {
  const app = await start({ 'A.md': '' }, 'A');
  await app.edit();
  await page.evaluate(() => navigator.clipboard.writeText('https://a.test'));
  await app.keys('> word{Mod+Shift+ArrowLeft}{Mod+v} ');
  await page.evaluate(() => navigator.clipboard.writeText('one\ntwo'));
  await app.keys('{Mod+v}{Enter}{Enter}');
  await paste(app, '<p>Run</p><pre><code>a</code></pre>');
  await app.keys('after');
  await app.expectFile('A.md').toBe('> [word](https://a.test) one\n> two\n\nRun\n\n```\na\n```\nafter');
});

test('a tag typed in full is not completed to a longer one', async ({ start, page }) => {
  const app = await start({ 'A.md': '', 'B.md': '#tea #teapot', 'C.md': '#tea' }, 'A');
  await app.edit();
  await app.keys('a #tea');
  const options = page.locator('.cm-tooltip-autocomplete:not([class*=disabled])').getByRole('option');
  await expect(options).toHaveText([/^tea\d$/, /^teapot/]);
});
