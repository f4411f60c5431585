import { StateField, type Text, type Transaction } from '@codemirror/state';
import { splitFrontmatter } from '@/lib/markdown/frontmatter';
import { maskForLezer } from '@/lib/markdown/spans/mask-for-lezer';
import type { Span } from '@/lib/markdown/spans/span';

/** Up to the last character that can open or close a span, a fence, HTML or a footnote's definition. */
const MARKED = /^[^]*(?:[%$<>`~]|\[\^)/;

interface Found {
  spans: readonly Span[];
  /** Whether two `$$` pair depends on the words between them. */
  dependsOnWords: boolean;
}

function findSpansIn(doc: Text): Found {
  const text = doc.toString();
  const { bodyOffset } = splitFrontmatter(text);
  const { spans } = maskForLezer(text.slice(bodyOffset), text.slice(0, bodyOffset));
  return { spans, dependsOnWords: text.includes('$$') };
}

/** The start of a line that decides what it means for spans: its marks, and the first letter of a word after them. */
function decidingStart(line: string): string | undefined {
  const marked = MARKED.exec(line)?.[0] ?? '';
  const rest = line.slice(marked.length);
  // A closing bracket can make a link of the marks before it.
  if (/[^\s>]/.test(marked) && rest.includes(']')) return undefined;
  const word = (marked ? /^\S*\s\P{L}*\p{L}/u : /^\P{L}*\p{L}/u).exec(rest)?.[0];
  return word && marked + word;
}

/** Whether every edit is within one line, and leaves what that line means for spans as it was. */
function isInProse({ changes, startState, newDoc }: Transaction, spans: readonly Span[]): boolean {
  let isPlain = true;
  changes.iterChangedRanges((from, to, newFrom, newTo) => {
    const [before, after] = [startState.doc.lineAt(from), newDoc.lineAt(newFrom)];
    const start = decidingStart(before.text);
    isPlain &&=
      start !== undefined &&
      from >= before.from + start.length &&
      start === decidingStart(after.text) &&
      to <= before.to &&
      newTo <= after.to &&
      !spans.some((span) => span.kind === 'loose-code' && span.from <= before.to && before.from <= span.to);
  });
  return isPlain;
}

/** Finding the spans reads the whole note, which is too slow for every key in a long one. Most keys only move them. */
export const noteSpans = StateField.define<Found>({
  create: ({ doc }) => findSpansIn(doc),
  update(found, transaction) {
    const { docChanged, changes, newDoc } = transaction;
    if (!docChanged) return found;
    if (found.dependsOnWords || !isInProse(transaction, found.spans)) return findSpansIn(newDoc);
    const spans = found.spans.map((span) => ({
      ...span,
      from: changes.mapPos(span.from),
      to: changes.mapPos(span.to),
    }));
    return { ...found, spans };
  },
});
