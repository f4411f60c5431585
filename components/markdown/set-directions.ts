import { directionOf, hasRightToLeft } from '@/lib/markdown/direction';

const BLOCKS =
  'p, h1, h2, h3, h4, h5, h6, ul, ol, li, dl, dt, dd, blockquote, table, th, td, details, summary, div';

/**
 * Gives each block the direction of its first letter. `dir="auto"` cannot, since on a list or quote it
 * skips the blocks inside that have a direction of their own.
 */
export function setDirections(holder: HTMLElement): void {
  if (!hasRightToLeft(holder.textContent)) return;
  for (const block of holder.querySelectorAll<HTMLElement>(BLOCKS)) {
    // A `dir` attribute in the note's own HTML applies to everything inside that element.
    if (block.closest('[dir]:not([data-guessed-dir])')) continue;
    const direction = directionOf(block.textContent);
    if (!direction) continue;
    block.dir = direction;
    block.dataset.guessedDir = '';
  }
}
