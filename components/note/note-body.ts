import { looksLikeProperties, splitFrontmatter } from '@/lib/markdown/frontmatter';
import type { Warning } from '@/lib/shapes/notes';

export interface NoteParts {
  /** The frontmatter with its fences. */
  head: string;
  body: string;
  /** The head is meant as properties but cannot be read, so it is shown as it stands. */
  isHeadBroken: boolean;
}

export function partsOf(text: string, warnings: Warning[] = []): NoteParts {
  const isUnread = warnings.some((warning) => warning.code.includes('frontmatter'));
  const isHeadBroken = isUnread && looksLikeProperties(text);
  const offset = isUnread && !isHeadBroken ? 0 : splitFrontmatter(text).bodyOffset;
  return { head: text.slice(0, offset), body: text.slice(offset), isHeadBroken };
}

/** Such a note needs no title above it. A comment may come first. */
export function opensWithHeading(text: string): boolean {
  return /^\s*(?:%%[^]*?%%\s*)?# +\S/.test(partsOf(text.slice(0, 100_000)).body.slice(0, 2000));
}

const LONG_NOTE_LENGTH = 20_000;
const OPENING_LENGTH = 5000;

/** Enough whole lines of a long body to fill the screen, or undefined if it is as quick to draw it all. */
export function openingOf(body: string): string | undefined {
  const end = body.length > LONG_NOTE_LENGTH ? body.indexOf('\n', OPENING_LENGTH) : -1;
  return end < 0 ? undefined : body.slice(0, end + 1);
}
