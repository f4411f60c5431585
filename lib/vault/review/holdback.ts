import { TephraError } from '../../errors';
import { decodeNote } from '../../markdown/encoding';
import { foldName, isNotePath } from '../../markdown/paths';
import type { StoredProposal } from '../../store/contract/proposal-types';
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

/**
 * Whether an edit removes text. A small correction does not count, unless it drops a word that a failed proposal
 * adds.
 */
function removesText(before: Uint8Array, after: Uint8Array, awaited: ReadonlySet<string>): boolean {
  const lost = wordsGained(after, before);
  const isCorrection = lost.length <= Math.min(FEW_WORDS, wordsGained(before, after).length);
  return !isCorrection || lost.some((word) => awaited.has(word));
}

/**
 * Stops a partly accepted run from losing text. Once a proposal has failed, later ones that remove text stay
 * pending, since the failed one may have been moving that text elsewhere. So does an earlier one that removes
 * the words that a conflicting write would add.
 */
export class Holdback {
  private firstFailed: string | undefined;
  /** The words that the failed proposals add. */
  private readonly awaited = new Set<string>();

  private readonly foreseen: { position: number; path: string; adds: Set<string> }[] = [];

  constructor(private readonly context: Context) {}

  /** Takes the writes that are known to conflict before the run begins. */
  async expect(conflicting: readonly StoredProposal[]): Promise<void> {
    for (const proposal of conflicting) {
      const { position, path } = proposal;
      this.foreseen.push({ position, path, adds: new Set(await this.wordsAddedBy(proposal)) });
    }
  }

  async noteFailure(id: string): Promise<void> {
    const proposal = await this.context.vault.proposals.get(id);
    if (proposal?.status !== 'pending') return;
    const { kind, path } = proposal;
    // A failed deletion cannot be where text was moving to.
    if (kind === 'delete' || kind === 'delete_folder') return;
    this.firstFailed ??= path;
    for (const word of await this.wordsAddedBy(proposal)) this.awaited.add(word);
  }

  assertMayGo(proposal: StoredProposal, assessment: Assessment): void {
    this.assertNoEarlierFailure(proposal, assessment);
    this.assertNoLaterHome(proposal, assessment);
  }

  private async wordsAddedBy({ kind, path, baseHash = '', hash = '' }: StoredProposal): Promise<string[]> {
    if (kind !== 'write' || !isNotePath(path)) return [];
    const { history } = this.context.vault;
    return wordsGained(await history.content(baseHash), await history.content(hash));
  }

  private assertNoLaterHome({ position }: StoredProposal, { path, current, wanted }: Assessment): void {
    const later = this.foreseen.filter((write) => write.position > position);
    if (later.length === 0 || !isNotePath(path)) return;
    const lost = [...new Set(wordsGained(wanted, current))];
    const home = later.find(
      ({ adds }) => lost.filter((word) => adds.has(word)).length > Math.min(lost.length, adds.size) / 2,
    );
    if (!home) return;
    const message = `This removes text from "${path}" that a later change puts in "${home.path}", which conflicts. Settle that first.`;
    throw new TephraError('version_conflict', message);
  }

  private assertNoEarlierFailure({ kind }: StoredProposal, { path, current, wanted }: Assessment): void {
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
