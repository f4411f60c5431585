import { decodeNote } from '@/lib/markdown/encoding';
import { parseNote } from '@/lib/markdown/parse-note';
import { isNotePath } from '@/lib/markdown/paths';
import { createLinkResolver } from '@/lib/markdown/resolve-link';
import type { LocalVault } from './local';

/** For each note, the file that each of its links reaches. Worked out from the files, with no index. */
export function linkTargets(files: Record<string, string>) {
  const parsed = Object.entries(files).map(([path, bytes]) => ({
    path,
    ...(isNotePath(path) ? parseNote(path, decodeNote(Buffer.from(bytes, 'latin1')).text) : { links: [] }),
  }));
  const resolve = createLinkResolver(parsed);
  return Object.fromEntries(
    parsed.map(({ path, links }) => [path, links.map(({ target }) => resolve(target, path))]),
  );
}

/** All that the index says, in a form that two vaults with the same files must share. */
export async function indexContents(local: LocalVault) {
  const vault = await local.store();
  const everything = { scope: [], limit: 100_000 };
  const tree = await vault.index.tree([]);
  const files = [];
  for (const { path } of tree.files) {
    const file = await vault.find(path as never);
    if (!file) throw new Error(`${path} is indexed but not on disk`);
    files.push([
      path,
      await vault.links.linksFrom(file, everything),
      await vault.links.backlinks(file, everything),
    ]);
  }
  const found = [];
  for (const query of ['tea', 'label', 'plain words', '図書', 'tag:tea']) {
    found.push((await vault.index.search(query, everything)).map(({ row }) => row.path).sort());
  }
  const tags = (await vault.index.tags(everything)).map(({ key, row }) => [key, row.count]);
  return { tree: tree.files, files, found, tags, notes: (await vault.health([])).note_count };
}
