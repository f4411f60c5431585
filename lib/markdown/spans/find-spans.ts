import { fenceAt, readCode } from './code-fence';
import { Containers, isRule, type LinePlace } from './containers';
import { FormulaEnds } from './formula-ends';
import { htmlStart, type HtmlStart } from './html-start';
import { findOpenMark } from './open-mark';
import type { Span } from './span';

/** A text without any of these has no span. */
const TRIGGER = /%%|\$\$|(?:^|[ \t>])<[/?!a-z]|[ \t>](?:```|~~~)/im;
const HEADING = /^#{1,6}(?:[ \t]|$)/;

/** The spans of a body, in order. Its lines must end in `\n`. */
export function findSpans(text: string): Span[] {
  return TRIGGER.test(text) ? new SpanFinder(text).run() : [];
}

/** Reads just enough of the block structure to tell text from code and HTML. */
class SpanFinder {
  private readonly spans: Span[] = [];
  private readonly containers = new Containers();
  private formulaEnds?: FormulaEnds;
  private isInParagraph = false;
  private html: Exclude<HtmlStart, 'stray'>;

  constructor(private readonly text: string) {}

  run(): Span[] {
    for (let start = 0; start < this.text.length;) start = this.readLine(start);
    return this.spans;
  }

  private lineFrom(start: number): string {
    const end = this.text.indexOf('\n', start);
    return this.text.slice(start, end < 0 ? undefined : end);
  }

  /** Each `read` method gives the start of the next line to read. */
  private readLine(start: number): number {
    const { containers } = this;
    const line = this.lineFrom(start);
    const next = start + line.length + 1;
    const place = containers.follow(line);
    if (place.depth < containers.depth) this.html = undefined;
    if (this.html instanceof RegExp) {
      if (this.html.test(line)) this.html = undefined;
      return next;
    }
    if (this.html && place.at < line.length) return this.readMarks(start + place.at, false);
    this.html = undefined;

    if (containers.enter(line, place, this.isInParagraph)) this.isInParagraph = false;
    const isIndented = place.column - place.base >= 4;
    if (place.at === line.length || (isIndented && !this.isInParagraph)) {
      this.endParagraph(place);
      return next;
    }
    return isIndented ? this.readMarks(start + place.at, true) : this.readBlock(start, line, place);
  }

  private endParagraph(place: LinePlace): void {
    this.containers.closeBeyond(place);
    this.isInParagraph = false;
  }

  private readBlock(start: number, line: string, place: LinePlace): number {
    const [from, rest] = [start + place.at, line.slice(place.at)];
    const fence = fenceAt(rest, 0);
    if (fence) {
      this.endParagraph(place);
      const { next, span } = readCode(this.text, from, fence, this.containers);
      if (span) this.spans.push(span);
      return next;
    }
    const html = rest[0] === '<' ? htmlStart(rest, this.text, from, this.isInParagraph) : undefined;
    if (html === 'stray') this.spans.push({ kind: 'stray-tag', from, to: from + 1 });
    else if (html) {
      this.endParagraph(place);
      if (!(html instanceof RegExp && html.test(rest))) this.html = html;
      return html instanceof RegExp ? from + rest.length + 1 : this.readMarks(from, false);
    }

    const isHeading = HEADING.test(rest);
    if (isHeading || isRule(rest, 0) || (this.isInParagraph && /^(?:=+|-+)[ \t]*$/.test(rest))) {
      this.endParagraph(place);
      return this.readMarks(from, false);
    }
    // A line without its containers' marks still continues their paragraph.
    if (!this.isInParagraph) this.containers.closeBeyond(place);
    const wasInParagraph = this.isInParagraph;
    this.isInParagraph = true;
    const count = this.spans.length;
    const next = this.readMarks(from, true);
    const first = this.spans[count];
    const isLongFormula = first?.kind === 'formula' && first.from === from + 2;
    if (isLongFormula || (!wasInParagraph && /^(%%|\$\$)/.test(rest) && this.isOnePair(from, next)))
      this.endParagraph(place);
    return next;
  }

  private isOnePair(from: number, next: number): boolean {
    const close = this.text.indexOf(this.text.slice(from, from + 2), from + 2);
    return close >= 0 && close < next && this.text.slice(close + 2, next).trim() === '';
  }

  /** Follows the comments and formulas that open on a line to the line on which the last one closes. */
  private readMarks(first: number, takesFormulas: boolean): number {
    const { text } = this;
    let start = first;
    let line = this.lineFrom(start);
    for (let at = 0; (at = findOpenMark(line, at)) >= 0;) {
      const from = start + at;
      const isComment = line[at] === '%';
      const to = isComment
        ? text.indexOf('%%', start + line.length)
        : takesFormulas
          ? (this.formulaEnds ??= new FormulaEnds(text)).find(from, from === first)
          : -1;
      at += 2;
      if (to < start + line.length) continue;
      const inside = { from: from + 2, to };
      this.spans.push(
        isComment
          ? { kind: 'comment', ...inside }
          : { kind: 'formula', quotes: this.containers.quotes, ...inside },
      );
      [start, line, at] = [to + 2, this.lineFrom(to + 2), 0];
    }
    return start + line.length + 1;
  }
}
