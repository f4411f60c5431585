import { TephraError } from '../../errors';
import { abbreviate } from '../../markdown/text';

export const LABEL = /^(?!latest$|v\d+$)[a-z][a-z\d_-]{0,39}$/;

/** A label, or the versions from `lowest` to `highest`. */
export type Selector = { label: string } | { lowest: number; highest: number };

const BOUND = /^(>=|<=|>|<)v?(\d{1,15})$/;

/** Reads `staging`, `latest`, `3`, `2-5`, `>=2` or `>=2 <6`. */
export function parseSelector(written: string): Selector {
  const text = written.trim().toLowerCase();
  if (text === 'latest' || LABEL.test(text)) return { label: text };
  const span = /^v?(\d{1,15})(?: ?(?:-|\.\.) ?v?(\d{1,15}))?$/.exec(text);
  if (span) return { lowest: Number(span[1]), highest: Number(span[2] ?? span[1]) };

  const range = { lowest: 1, highest: Number.MAX_SAFE_INTEGER - 1 };
  for (const bound of text.replace(/([<>=]) /g, '$1').split(/[ ,]+/)) {
    const [, sign, digits] = BOUND.exec(bound) ?? [];
    if (!sign) {
      const message = `"${abbreviate(written)}" names no version. Give a label, "latest", a number, or a range such as 2-5 or ">=2 <6".`;
      throw new TephraError('invalid_input', message);
    }
    const step = sign.endsWith('=') ? 0 : 1;
    if (sign.startsWith('>')) range.lowest = Math.max(range.lowest, Number(digits) + step);
    else range.highest = Math.min(range.highest, Number(digits) - step);
  }
  return range;
}
