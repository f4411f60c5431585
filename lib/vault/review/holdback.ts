import { TephraError } from '../../errors';
import { decodeNote } from '../../markdown/encoding';
import { foldName, isNotePath } from '../../markdown/paths';
import type { StoredProposal } from '../../store/proposal-types';
import { sameBytes } from '../core/merge-notes';
import type { Context } from '../core/operation';
import type { Assessment } from './assess';

/** Replacing up to this many words is a correction. */
const FEW_WORDS = 3;

function wordsOf(bytes: Uint8Array | undefined): string[] {
  // A character of a script without spaces counts as a word.
  const words =
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[^\s\p{P}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]+/gu;
  return bytes ? (foldName(decodeNote(bytes).text).match(words) ?? []) : [];
}

/** The words that `after` has more often than `before`, each as many times as it has gained. */
function wordsGained(before: Uint8Array | undefined, after: Uint8Array | undefined): string[] {
  const counts = new Map<string, number>();
  for (const word of wordsOf(before)) counts.set(word, (counts.get(word) ?? 0) + 1);
  return wordsOf(after).filter((word) => {
    const left = counts.get(word) ?? 0;
    counts.set(word, left - 1);
    return left <= 0;
  });
}

/** Whether a note's edit takes text out. A correction does not, unless it drops a word that is `awaited` elsewhere. */
function removesText(before: Uint8Array, after: Uint8Array, awaited: ReadonlySet<string>): boolean {
  const lost = wordsGained(after, before);
  const isCorrection = lost.length <= Math.min(FEW_WORDS, wordsGained(before, after).length);
  return !isCorrection || lost.some((word) => awaited.has(word));
}

/**
 * Keeps half a run from landing. Once one of its proposals has failed, a later one that takes text away
 * waits too, since the failed one may have been the text's new home.
 */
export class Holdback {
  private firstFailed: string | undefined;
  /** The words that the failed proposals add. */
  private readonly awaited = new Set<string>();

  constructor(private readonly context: Context) {}

  async noteFailure(id: string): Promise<void> {
    const { proposals, history } = this.context.vault;
    const proposal = await proposals.get(id);
    if (proposal?.status !== 'pending') return;
    const { kind, path, baseHash = '', hash = '' } = proposal;
    // A deletion that waits leaves no text without a home.
    if (kind === 'delete' || kind === 'delete_folder') return;
    this.firstFailed ??= path;
    if (kind !== 'write' || !isNotePath(path)) return;
    for (const word of wordsGained(await history.content(baseHash), await history.content(hash)))
      this.awaited.add(word);
  }

  assertMayGo({ kind }: StoredProposal, { path, current, wanted }: Assessment): void {
    if (this.firstFailed === undefined) return;
    const replaces = current && wanted && !sameBytes(current, wanted);
    const destroys = replaces
      ? !isNotePath(path) || removesText(current, wanted, this.awaited)
      : kind === 'delete' || kind === 'delete_folder';
    if (!destroys) return;
    const message = `This removes content from "${path}", so it waits for the earlier change to "${this.firstFailed}". Settle that first.`;
    throw new TephraError('version_conflict', message);
  }
}
