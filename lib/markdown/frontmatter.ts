import { matchAt, nextLineStart, type Range } from './text';

export interface FrontmatterLimits {
  frontmatterBytes: number;
  yamlAliases: number;
}

export const DEFAULT_FRONTMATTER_LIMITS: FrontmatterLimits = {
  frontmatterBytes: 64 * 1024,
  yamlAliases: 100,
};

export interface FrontmatterSplit {
  /** 0 when the text has no frontmatter. */
  bodyOffset: number;
  /** The whole lines between the fences. */
  yaml?: Range;
}

const OPENING_FENCE = /^---[ \t]*[\r\n]/;
const CLOSING_FENCE = /(?<=[\r\n])---[ \t]*(?=[\r\n]|$)/g;

/** Finds only the `---` fences. `readProperties` checks the YAML between them. */
export function splitFrontmatter(text: string): FrontmatterSplit {
  if (!OPENING_FENCE.test(text)) return { bodyOffset: 0 };
  const from = nextLineStart(text, 0);
  const closing = matchAt(CLOSING_FENCE, text, from);
  if (!closing) return { bodyOffset: 0 };
  return { bodyOffset: nextLineStart(text, closing.index), yaml: { from, to: closing.index } };
}

/** Tells properties, even broken ones, from prose between two horizontal rules. */
export function looksLikeProperties(text: string): boolean {
  const { yaml } = splitFrontmatter(text);
  return (
    yaml !== undefined && /^(?:\{|[^\s:#][^:\r\n]{0,100}:(?:\s|$))/m.test(text.slice(yaml.from, yaml.to))
  );
}
