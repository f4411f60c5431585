import { looksLikeProperties, splitFrontmatter } from '@/lib/markdown/frontmatter';
import { afterPreamble, isPluginHeading } from '@/lib/markdown/title-rules';
import type { Warning } from '@/lib/shapes/notes';

export interface NoteParts {
  /** The frontmatter with its fences. */
  head: string;
  body: string;
  /** The frontmatter is invalid, so it is shown as source text. */
  isHeadBroken: boolean;
}

export function partsOf(text: string, warnings: Warning[] = []): NoteParts {
  const isUnread = warnings.some((warning) => warning.code.includes('frontmatter'));
  const isHeadBroken = isUnread && looksLikeProperties(text);
  const offset = isUnread && !isHeadBroken ? 0 : splitFrontmatter(text).bodyOffset;
  return { head: text.slice(0, offset), body: text.slice(offset), isHeadBroken };
}

/** Whether the note starts with a heading, and so needs no title above it. A comment or an image may come first. */
export function opensWithHeading(text: string): boolean {
  const { head, body } = partsOf(text.slice(0, 100_000));
  const [, marked, underlined] =
    /^(?:#[ \t]+(\S.*)|(.+)\r?\n=+[ \t]*(?:[\r\n]|$))/.exec(afterPreamble(body.slice(0, 5000))) ?? [];
  const words = (marked ?? underlined)?.trim();
  return words !== undefined && !isPluginHeading(words, head.includes('excalidraw-plugin'));
}

const LONG_NOTE_LENGTH = 20_000;
const OPENING_LENGTH = 5000;

/** The first screenful of a long body, in whole lines. Undefined if the body is short enough to draw at once. */
export function openingOf(body: string): string | undefined {
  const end = body.length > LONG_NOTE_LENGTH ? body.indexOf('\n', OPENING_LENGTH) : -1;
  return end < 0 ? undefined : body.slice(0, end + 1);
}
