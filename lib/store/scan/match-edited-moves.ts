import { decodeNote } from '../../markdown/encoding';
import { isNotePath, nameOf } from '../../markdown/paths';
import type { FileRow } from '../sql/catalog';
import type { VaultHandles } from '../vault/handles';

/** With more candidates than this, similar text more likely comes from a shared template than from a move. */
const MOST_COMPARED = 5;
/** Sizes further apart than this factor are not compared, which bounds the work by the new note's size. */
const SIZE_FACTOR = 4;

function wordsOf(text: string): Set<string> {
  // A character of a script without spaces counts as a word.
  return new Set(text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}]+/gu));
}

/** From 0 for no words in common to 1 for the same words. */
function similarity(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  return (2 * [...a].filter((word) => b.has(word)).length) / Math.max(1, a.size + b.size);
}

function namesSharedAtEnd(a: string, b: string): number {
  const others = b.split('/').reverse();
  const index = a
    .split('/')
    .reverse()
    .findIndex((name, at) => name !== others[at]);
  return index === -1 ? others.length : index;
}

/**
 * Finds where a note came from that was both moved and edited, as when Obsidian renames a folder and
 * rewrites the links in it. It must have kept its name and more than half of its words.
 */
export class EditedMoves {
  private readonly byName = new Map<string, FileRow[]>();

  constructor(
    private readonly handles: VaultHandles,
    vanished: readonly FileRow[],
  ) {
    for (const file of vanished.filter(({ path }) => isNotePath(path)))
      if (!this.byName.get(nameOf(file.path))?.push(file)) this.byName.set(nameOf(file.path), [file]);
  }

  originOf(path: string, bytes: Uint8Array): FileRow | undefined {
    const { catalog, history } = this.handles;
    const namesakes = this.byName.get(nameOf(path)) ?? [];
    const shared = namesakes.map((file) => namesSharedAtEnd(file.path, path));
    const most = shared.reduce((a, b) => Math.max(a, b), 0);
    const nearest = namesakes.filter((_, index) => shared[index] === most);
    if (nearest.length === 0 || nearest.length > MOST_COMPARED) return undefined;

    const words = wordsOf(decodeNote(bytes).text);
    const [best, second] = nearest
      .filter(({ size }) => size <= bytes.length * SIZE_FACTOR)
      .filter((file) => catalog.at(file.path)?.version === file.version)
      .map((file) => ({ file, score: similarity(words, wordsOf(history.textOf(file.hash))) }))
      .sort((a, b) => b.score - a.score);
    return best && best.score > 0.5 && best.score !== second?.score ? best.file : undefined;
  }
}
