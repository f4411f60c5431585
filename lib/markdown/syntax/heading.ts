import { foldName } from '../paths';

/** A heading's source on one line, without comments or a block id. Its other marks stay. */
export function headingText(source: string): string {
  return source
    .replace(/\n[ \t>]*/g, ' ')
    .replace(/\s+/g, ' ')
    .replace(/ ?%%.*?%%/g, '')
    .trim()
    .replace(/ \^[A-Za-z\d-]{1,200}$/, '');
}

/**
 * What an anchor and its heading have in common. Obsidian drops punctuation from anchors, and other
 * tools write them as slugs, so only letters, digits and most symbols count.
 */
export function headingKey(text: string): string {
  const folded = foldName(text);
  return folded.replace(/[^\p{L}\p{M}\p{N}\p{So}+]/gu, '') || folded.trim();
}
