import { expect, it } from 'vitest';
import { linkKeys } from '../../../markdown/resolve-link';
import type { Backend } from './backend';
import { all, commit, fileAt, pageThrough, remove, rowsOf, vaultWith, within, write } from './helpers';

const NOTES = {
  'F/a.md': 'See [[hub]], [[nowhere]] and [[b]]. Also [[hub]].',
  'F/b.md': 'Back to [[hub]].',
  'G/hub.md': '---\naliases: [Centre]\n---\n[[hub]] [[a]] [[lost]]',
};

export function linksSuite(backend: Backend): void {
  it('lists each other note that links to a file once, by path', async () => {
    const { vault } = await vaultWith(backend, NOTES);
    const hub = await fileAt(vault, 'G/hub.md');
    const backlinks = await pageThrough((slice) => vault.links.backlinks(hub, slice));
    expect(backlinks).toMatchObject([
      { path: 'F/a.md', title: 'a' },
      { path: 'F/b.md', title: 'b' },
    ]);
    expect(backlinks[1]?.context).toContain('Back to');
    expect(await vault.links.backlinks(hub, within('G'))).toEqual([]);
  });

  it("lists a note's links in order, hiding targets outside the scope", async () => {
    const { vault } = await vaultWith(backend, NOTES);
    const note = await fileAt(vault, 'F/a.md');
    expect(await pageThrough((slice) => vault.links.linksFrom(note, slice))).toEqual([
      { source: 'F/a.md', text: 'hub', target: 'G/hub.md' },
      { source: 'F/a.md', text: 'nowhere' },
      { source: 'F/a.md', text: 'b', target: 'F/b.md' },
    ]);
    const scoped = await rowsOf(vault.links.linksFrom(note, within('F')));
    expect(scoped.map(({ target }) => target)).toEqual([undefined, undefined, 'F/b.md']);
  });

  it('lists unresolved links, counting those that leave the scope', async () => {
    const { vault } = await vaultWith(backend, NOTES);
    expect(await pageThrough((slice) => vault.links.unresolved(slice))).toEqual([
      { source: 'F/a.md', text: 'nowhere' },
      { source: 'G/hub.md', text: 'lost' },
    ]);
    expect(await rowsOf(vault.links.unresolved(within('G')))).toEqual([
      { source: 'G/hub.md', text: 'a' },
      { source: 'G/hub.md', text: 'lost' },
    ]);
  });

  it('resolves links again when their targets come and go', async () => {
    const { vault } = await vaultWith(backend, NOTES);
    await commit(vault, write('nowhere.md', ''), remove('F/b.md'));
    expect((await rowsOf(vault.links.unresolved(all))).map(({ text }) => text)).toEqual(['b', 'lost']);
  });

  it('gives the graph without self-links, repeats, or notes out of scope or excluded', async () => {
    const { vault } = await vaultWith(backend, NOTES);
    const nodes = [
      { path: 'F/a.md', title: 'a' },
      { path: 'F/b.md', title: 'b' },
      { path: 'G/hub.md', title: 'hub' },
    ];
    expect(await vault.links.graph([])).toEqual({
      nodes,
      edges: [
        [0, 1],
        [0, 2],
        [1, 2],
        [2, 0],
      ],
    });
    const withoutHub = { nodes: nodes.slice(0, 2), edges: [[0, 1]] };
    expect(await vault.links.graph(['F'])).toEqual(withoutHub);
    expect(await vault.links.graph([], { prefixes: [], paths: ['G/hub.md'] })).toEqual(withoutHub);
  });

  it('finds linking notes and linkable files by lookup key, each once', async () => {
    const { vault } = await vaultWith(backend, NOTES);
    expect(await vault.links.sourcesFor([...linkKeys('b'), ...linkKeys('hub')])).toEqual([
      'F/a.md',
      'F/b.md',
      'G/hub.md',
    ]);
    expect(await vault.links.sourcesFor(linkKeys('nowhere'))).toEqual(['F/a.md']);
    const hub = [{ path: 'G/hub.md', title: 'hub', aliases: ['Centre'] }];
    expect(await vault.links.filesFor(linkKeys('Centre'))).toEqual(hub);
    expect(await vault.links.filesFor([...linkKeys('hub'), ...linkKeys('Centre')])).toEqual(hub);
    expect(await vault.links.filesFor(linkKeys('nowhere'))).toEqual([]);
  });
}
