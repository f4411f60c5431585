import { ParseContext } from '@codemirror/language';
import type { Text } from '@codemirror/state';
import { Parser, type Input, type PartialParse, type Tree, type TreeFragment } from '@lezer/common';
import type { Span } from '@/lib/markdown/spans/span';
import { MaskedInput } from './masked-input';
import { noteSpans } from './note-spans';

export interface ParsedText {
  doc: Text;
  spans: readonly Span[];
}

const parsedTexts = new WeakMap<Tree, ParsedText>();

/** What a `MaskingParser` made this tree from. */
export function parsedTextOf(tree: Tree): ParsedText | undefined {
  return parsedTexts.get(tree);
}

/** An edit can change spans far away from it, so a cached fragment is reused only if its spans are unchanged. */
function isReusable({ tree, from, to, offset }: TreeFragment, spans: readonly Span[]): boolean {
  const within = (some: readonly Span[], shift: number): string =>
    some
      .filter((span) => span.to - shift >= from && span.from - shift <= to)
      .map((span) => `${span.kind} ${Math.max(from, span.from - shift)} ${Math.min(to, span.to - shift)}`)
      .join();
  return within(parsedTextOf(tree)?.spans ?? [], offset) === within(spans, 0);
}

/** Lets the editor, which parses a note bit by bit as it changes, read the same spans as the index. */
export class MaskingParser extends Parser {
  constructor(private readonly inner: Parser) {
    super();
  }

  createParse(
    input: Input,
    fragments: readonly TreeFragment[],
    ranges: readonly { from: number; to: number }[],
  ): PartialParse {
    const state = ParseContext.get()?.state;
    if (!state) return this.inner.startParse(input, fragments, ranges);
    const [{ doc }, { spans }] = [state, state.field(noteSpans)];
    const reusable = fragments.filter((fragment) => isReusable(fragment, spans));
    const parse = this.inner.startParse(new MaskedInput(doc, spans), reusable, ranges);
    return {
      advance() {
        const tree = parse.advance();
        if (tree) parsedTexts.set(tree, { doc, spans });
        return tree;
      },
      stopAt: (position) => parse.stopAt(position),
      get parsedPos() {
        return parse.parsedPos;
      },
      get stoppedAt() {
        return parse.stoppedAt;
      },
    };
  }
}
