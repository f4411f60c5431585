import { syntaxTree } from '@codemirror/language';
import type { Extension, Range } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { directionOfLine, hasRightToLeft } from '@/lib/markdown/direction';

const RIGHT_TO_LEFT = Decoration.line({ attributes: { dir: 'rtl' } });
const NOT_PROSE = /Code(?:Block|Text)$|^(?:FencedCode|Frontmatter|MathBlock)$/;

function decorate({ state, viewport }: EditorView): DecorationSet {
  const lines: Range<Decoration>[] = [];
  const first = state.doc.lineAt(viewport.from).number;
  let direction;
  for (let number = first; number <= state.doc.lineAt(viewport.to).number; number++) {
    const { text, from, to } = state.doc.line(number);
    // A line without letters, such as a new list item, takes the direction of the line above.
    if (direction === 'rtl' || hasRightToLeft(text)) direction = directionOfLine(text) ?? direction;
    if (direction === 'rtl' && !NOT_PROSE.test(syntaxTree(state).resolve(to, -1).name))
      lines.push(RIGHT_TO_LEFT.range(from));
  }
  return Decoration.set(lines);
}

/** Lays each line out in the direction of its first letter. */
export const lineDirection: Extension = [
  EditorView.perLineTextDirection.of(true),
  EditorView.decorations.of(decorate),
];
