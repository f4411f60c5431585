import { lineEndAt, lineStartAt, matchAt } from '../text';

/** No formula holds a heading, a rule or a code fence. */
const BARRIER = /^[ \t>]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]+)?(?:#{1,6}[ \t]|```|~~~|(?:={3,}|-{3,})[ \t]*$)/gm;
const MARK = /\\[^]|\$\$/g;
const BLANK_LINE = /\n[ \t>]*\n/;
const BLOCK_START = /\n[ \t>]*(?:\n|[-*+][ \t]|\d{1,9}[.)][ \t]|\||\[[\^!]|<)/;

/**
 * Pairs each opening `$$` with its closing one. A stray `$$` must not pair with the start of the next formula,
 * or all later formulas and text would swap roles. Call `find` in the order of the text.
 */
export class FormulaEnds {
  private readonly marks: number[] = [];
  private next = 0;
  /** The first barrier after the last place that was asked about, and how many marks come before it. */
  private stretch = { end: -1, marks: 0 };

  constructor(private readonly text: string) {
    for (const { 0: mark, index } of text.matchAll(MARK)) if (mark === '$$') this.marks.push(index);
  }

  /** The position of the `$$` that closes a multi-line formula opened at `from`; -1 if that mark is stray. */
  find(from: number, startsLine: boolean): number {
    const { text, marks } = this;
    while ((marks[this.next] ?? Infinity) < from + 2) this.next++;
    const close = marks[this.next];
    if (close === undefined) return -1;
    const inside = text.slice(from + 2, close);
    const isBlock = startsLine && !/^\d/.test(inside);
    const { end } = this.stretchFrom(from);
    if (end < close) return isBlock && this.closesAfterHash(end, close) ? close : -1;

    const line = text.slice(lineStartAt(text, from), from);
    if (!BLOCK_START.test(inside) && !line.includes('|')) return close;
    if (inside.split('%%').length % 2 === 0) return -1;
    if (isBlock) return this.opensItsOwn(close) ? -1 : close;
    return !/^[ \t>]*\|/.test(line) && this.looksLikeTex(inside, close) ? close : -1;
  }

  private stretchFrom(from: number): { end: number; marks: number } {
    if (this.stretch.end > from) return this.stretch;
    const end = matchAt(BARRIER, this.text, from + 1)?.index ?? this.text.length;
    let marks = this.next;
    while ((this.marks[marks] ?? Infinity) < end) marks++;
    return (this.stretch = { end, marks });
  }

  /**
   * A line that looks like a heading is part of a formula only if an otherwise unpaired `$$` comes right after
   * it.
   */
  private closesAfterHash(barrier: number, close: number): boolean {
    const rest = this.text.slice(barrier, close);
    if (!/^[ \t>]*#/.test(rest) || BLANK_LINE.test(rest) || rest.includes('$')) return false;
    const { end, marks } = this.stretchFrom(barrier);
    const after = this.text.slice(close + 2, lineEndAt(this.text, close) + 2);
    return end > close && (marks - this.next) % 2 === 1 && /^[ \t]*\n?\n?$/.test(after);
  }

  /** Whether this mark opens a formula: it and the later marks before the barrier are even in number. */
  private opensItsOwn(mark: number): boolean {
    const isEven = (this.stretch.marks - this.next) % 2 === 0;
    return isEven && !BLANK_LINE.test(this.text.slice(mark, this.marks[this.next + 1]));
  }

  /** Tells a formula that starts within a sentence from two prices, such as `- Cafe $$` and `- Inn $$`. */
  private looksLikeTex(inside: string, close: number): boolean {
    if (/\[\[[^\\\],]+\]\]/.test(inside)) return false;
    const closesAlone = /\n[ \t>]*$/.test(inside) && !this.opensItsOwn(close);
    return (closesAlone && /[\\=^_]/.test(inside)) || /^\s*[^\n]*\\[a-z]/i.test(inside.slice(0, 500));
  }
}
