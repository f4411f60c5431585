import { decodeNote, encodeNote } from '../markdown/encoding';
import { foldName } from '../markdown/paths';
import { BULKY_BYTES } from '../store/content';
import type { Step, VaultWriter } from '../store/types';
import type { VaultPath } from '../store/vault-path';
import type { Context } from './core/operation';
import { MANY_FILES } from './folders';

/** `from` is where the file is before the move. */
export type Rewrite = Extract<Step, { type: 'write' }> & { from: VaultPath };

/** Within a JSON string a quote has a backslash before it, so this cannot match a card's text. */
const CARD_PATH = /([{,]\s*"(?:file|background)"\s*:\s*)("(?:[^"\\]|\\.){1,1024}")/g;

function pathIn(literal: string): string {
  try {
    return JSON.parse(literal) as string;
  } catch {
    return '';
  }
}

/** An Obsidian canvas names the file on each of its cards by its full path. */
export async function planCardRewrites(
  context: Context,
  writer: VaultWriter,
  newPaths: ReadonlyMap<string, VaultPath>,
): Promise<Rewrite[]> {
  const paths = await context.vault.index.canvases();
  if (paths.length === 0) return [];
  context.offloadIf(paths.length > MANY_FILES);
  const moved = new Map([...newPaths].map(([from, to]) => [foldName(from), to]));
  const rewrites: Rewrite[] = [];
  for (const from of paths) {
    const file = await writer.find(from);
    if (!file || file.size > context.limits.noteBytes) continue;
    context.offloadIf(file.size > BULKY_BYTES);
    const { text, encoding } = decodeNote(await writer.bytesOf(file));
    const next = text.replace(CARD_PATH, (whole, key: string, literal: string) => {
      const to = moved.get(foldName(pathIn(literal)));
      return to ? key + JSON.stringify(to) : whole;
    });
    if (next !== text)
      rewrites.push({
        type: 'write',
        path: newPaths.get(from) ?? from,
        from,
        bytes: encodeNote(next, encoding),
      });
  }
  return rewrites;
}
