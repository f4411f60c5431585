import { describe, expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { move, runAll } from '@/e2e/support/run-calls';
import { getBacklinks } from '../find/get-backlinks';

const GULL = { '_resources/gull.png': 'png' };

describe('an address in raw HTML', () => {
  it.each([
    '<img src="@">',
    "Inline <IMG alt='a > b' SRC='@' width=80> picture",
    '<img src=@>',
    '<p align="center">\n  <a href="@#top"><img\n    src=" @?raw=true&amp;v=2 "></a>\n</p>',
    '<video poster="@" controls><source src="@"><track src="@"></video>',
    '<audio src="@"></audio> <object data="@"></object> <embed src="@"> <iframe src="@"></iframe>',
    '<picture><source srcset="@ 1x, @ 2x,https://example.com/a.png 3x"></picture>',
    '> [!note]\n> <div><img\n> src="@"></div>',
    '| a |\n|---|\n| <img src="@"> |',
    '- item\r\n\r\n  <div><!-- old --><img src="@"></div>\r\n',
  ])('follows the note and its target in %j', async (form) => {
    const at = (address: string) => form.replaceAll('@', address);
    const local = await openVault({ ...GULL, 'Birds/A.md': at('../_resources/gull.png') });
    await runAll(local, [move('Birds/A', 'Birds/Sea/A')]);
    expect(local.files()['Birds/Sea/A.md']).toBe(at('../../_resources/gull.png'));
    await runAll(local, [move('_resources/gull.png', "Birds/Ann's gull, A&B #1.png")]);
    expect(local.files()['Birds/Sea/A.md']).toBe(at('../Ann%27s%20gull%2C%20A%26B%20%231.png'));
  });

  it.each([
    '`<img src="@">`',
    '```html\n<img src="@">\n```',
    '    <img src="@">',
    '<!-- <img src="@"> -->',
    'Text <!-- <img src="@"> --> %% <img src="@"> %%',
    '<div>\n<!-- <img src="@"> -->\n</div>',
    '%%\n\n<img src="@">\n\n%%',
    '<div><script>show(\'<img src="@">\')</script></div>',
    '<img alt=\'src="@"\' data-src="@" src="https://example.com/@">',
    '\\<img src="@">',
  ])('is left alone in %j', async (form) => {
    const text = form.replaceAll('@', '_resources/gull.png');
    const local = await openVault({ ...GULL, 'A.md': text });
    await runAll(local, [move('A', 'Birds/A'), move('_resources', 'Pictures')]);
    expect(local.files()['Birds/A.md']).toBe(text);
  });

  it('is read with its escapes, keeps plain spaces, and counts as a backlink', async () => {
    const local = await openVault({
      'R&D notes.md': 'r',
      'A.md': '<a href="R&amp;D notes.md">a</a> <a href="R%26D%20notes.md">b</a>',
    });
    await runAll(local, [move('R&D notes', 'Lab/Old notes')]);
    expect(local.files()['A.md']).toBe('<a href="Lab/Old notes.md">a</a> <a href="Lab/Old%20notes.md">b</a>');
    expect((await local.run(getBacklinks, { path: 'Lab/Old notes' })).backlinks).toMatchObject([
      { path: 'A.md' },
    ]);
  });
});

describe("a canvas's text card", () => {
  const canvas = (text: string) =>
    `{\n\t"nodes":[\n\t\t{"id":"text","type":"text","text":${JSON.stringify(text)},"x":1.50},\n\t\t{"text" : "caf\\u00e9 [[Other]]"}\n\t],\n\t"edges":[{"label":"[[Miller]]"}]\n}`;

  it('follows a rename and its own move, and every other byte stays', async () => {
    const card = (name: string, path: string) =>
      `# "Who"\n\n[[${name}#Life|him]] ![[${name}]] [m](${path}) <a href="${path}">m</a>\n\`[[Miller]]\``;
    const local = await openVault({
      'Miller.md': 'm',
      'Other.md': 'o',
      'Map.canvas': canvas(card('Miller', 'Miller.md')),
    });
    const [answer] = await runAll(local, [move('Miller', 'People/Baker')]);
    expect(answer).toMatchObject({ updated_notes: ['Map.canvas'] });
    await runAll(local, [move('Map.canvas', 'Maps/')]);
    expect(local.files()['Maps/Map.canvas']).toBe(canvas(card('Baker', '../People/Baker.md')));
  });

  it('is not captured by a new name, and shows a limited token no other folder', async () => {
    const files = { 'Private/Diary.md': 'd', 'Work/x.md': 'x', 'Work/Map.canvas': canvas('[[Diary]]') };
    const [owned, limited] = [await openVault(files), await openVault(files)];
    await runAll(owned, [move('Work/x', 'Work/Diary')]);
    await runAll(limited, [move('Work/x', 'Work/Diary')], limited.agent({ folders: ['Work'] }));
    expect([owned, limited].map((local) => local.files()['Work/Map.canvas'])).toEqual([
      canvas('[[Private/Diary]]'),
      canvas('[[Diary]]'),
    ]);
  });

  it('does not stop a move when the canvas is cut short', async () => {
    const broken = `{"nodes":[{"text":"${'\\"'.repeat(200_000)}`;
    const local = await openVault({ 'Miller.md': 'm', 'Map.canvas': broken });
    await runAll(local, [move('Miller', 'Baker')]);
    expect(local.files()).toEqual({ 'Baker.md': 'm', 'Map.canvas': broken });
  });
});
