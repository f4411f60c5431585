import type { Text } from '@codemirror/state';
import type { Input } from '@lezer/common';
import { inLezersTerms, maskOf } from '@/lib/markdown/spans/mask-for-lezer';
import type { Span } from '@/lib/markdown/spans/span';

const CHUNK_LENGTH = 2048;

/** The text that `maskForLezer` gives, made only as far as the parser reads it. */
export class MaskedInput implements Input {
  readonly lineChunks = false;
  readonly length: number;
  private last = { from: 0, text: '' };

  constructor(
    private readonly doc: Text,
    private readonly spans: readonly Span[],
  ) {
    this.length = doc.length;
  }

  /** Ends at a line's end that no span hides, since the parser takes a chunk to hold whole lines. */
  chunk(from: number): string {
    const { doc, last } = this;
    if (from >= last.from && from < last.from + last.text.length) return last.text.slice(from - last.from);
    let to = doc.lineAt(Math.min(doc.length, from + CHUNK_LENGTH)).to;
    for (let span; (span = this.spans[this.firstEndingAfter(to)]) && span.from <= to;)
      to = doc.lineAt(span.to).to;
    const text = inLezersTerms(doc.sliceString(from, Math.min(doc.length, to + 1)));
    this.last = { from, text: this.masked(text, from) };
    return this.last.text;
  }

  read(from: number, to: number): string {
    return this.masked(this.doc.sliceString(from, to), from);
  }

  private masked(text: string, from: number): string {
    let result = '';
    for (
      let index = this.firstEndingAfter(from), span;
      (span = this.spans[index]) && span.from < from + text.length;
      index++
    ) {
      result += text.slice(result.length, Math.max(0, span.from - from));
      result += maskOf(span).slice(Math.max(0, from - span.from), from + text.length - span.from);
    }
    return result + text.slice(result.length);
  }

  private firstEndingAfter(position: number): number {
    let [low, high] = [0, this.spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.spans[middle]?.to ?? 0) > position) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
