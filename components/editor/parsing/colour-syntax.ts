import { syntaxTree } from '@codemirror/language';
import { Prec, type Extension, type Range } from '@codemirror/state';
import {
  Decoration,
  ViewPlugin,
  type DecorationSet,
  type EditorView,
  type ViewUpdate,
} from '@codemirror/view';
import { IterMode } from '@lezer/common';
import { highlightTree, type Highlighter } from '@lezer/highlight';

const LIST = /^(?:Bullet|Ordered)List$/;

function colour({ state, visibleRanges }: EditorView, highlighters: Highlighter[]): DecorationSet {
  const marks: Range<Decoration>[] = [];
  for (const { from, to } of visibleRanges) {
    syntaxTree(state).iterate({
      from,
      to,
      mode: IterMode.IgnoreMounts,
      enter({ type, node, from: start }) {
        if (type.isTop || LIST.test(type.name)) return true;
        const add = (first: number, last: number, classes: string): unknown =>
          marks.push(Decoration.mark({ class: classes }).range(start + first, start + last));
        highlightTree(
          node.toTree(),
          highlighters,
          add,
          Math.max(0, from - start),
          Math.min(to, node.to) - start,
        );
        return false;
      },
    });
  }
  return Decoration.set(marks, true);
}

/** Colours each block on screen by itself. CodeMirror's own way steps over every earlier item of a list at each key. */
export function colourSyntax(highlighters: Highlighter[]): Extension {
  const plugin = ViewPlugin.define(
    (view) => ({
      decorations: colour(view, highlighters),
      update({ state, startState, viewportChanged }: ViewUpdate) {
        if (viewportChanged || syntaxTree(state) !== syntaxTree(startState))
          this.decorations = colour(view, highlighters);
      },
    }),
    { decorations: ({ decorations }) => decorations },
  );
  return Prec.high(plugin);
}
