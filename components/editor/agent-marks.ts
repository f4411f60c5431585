import { StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import { layer, RectangleMarker, ViewPlugin, type EditorView } from '@codemirror/view';
import { useShownMarks, type Marks } from '../agents/marks';
import type { NoteDocument } from '../document/note-document';
import { withBodyLine } from './document-sync';

const MARGIN = 10;

/** The start of a changed line, or of the line after removed ones. */
interface Spot {
  at: number;
  kind: 'lines' | 'gap' | 'gap-after';
}

const setSpots = StateEffect.define<Spot[]>();

const spots = StateField.define<Spot[]>({
  create: () => [],
  update(before, { effects, changes }) {
    const set = effects.findLast((effect) => effect.is(setSpots))?.value;
    if (set || changes.empty || before.length === 0) return set ?? before;
    return before.map((spot) => ({ ...spot, at: changes.mapPos(spot.at, 1) }));
  },
});

function spotsOf(doc: Text, { lines, gaps }: Marks): Spot[] {
  const startOf = (line: number): number => doc.line(Math.min(line + 1, doc.lines)).from;
  return [
    ...lines.map((line): Spot => ({ at: startOf(line), kind: 'lines' })),
    ...gaps.map((line): Spot => ({ at: startOf(line), kind: line < doc.lines ? 'gap' : 'gap-after' })),
  ];
}

/** Drawn behind the text, since a line's own style would not show on a table, a callout or a fold. */
function markers(view: EditorView): RectangleMarker[] {
  const { from, to } = view.viewport;
  const drawn = new Map<string, RectangleMarker>();
  for (const { at, kind } of view.state.field(spots)) {
    const block = at >= from && at <= to ? view.lineBlockAt(at) : undefined;
    if (!block?.height) continue;
    const top = view.documentPadding.top + (kind === 'gap-after' ? block.bottom : block.top);
    const [width, height] = [view.contentDOM.clientWidth + 2 * MARGIN, kind === 'lines' ? block.height : 0];
    const name = kind === 'lines' ? 'agent-line' : 'agent-gap';
    drawn.set(`${name} ${top}`, new RectangleMarker(name, -MARGIN, top, width, height));
  }
  return [...drawn.values()];
}

/** Marks the lines that agents changed. */
export function agentMarks(document: NoteDocument): Extension {
  const follow = ViewPlugin.define((view) => {
    function show(): void {
      const { marks } = useShownMarks.getState();
      const { doc } = view.state;
      // Marks for an older text are skipped. New ones follow once typing pauses.
      if (marks?.document !== document) {
        if (view.state.field(spots).length > 0) view.dispatch({ effects: setSpots.of([]) });
      } else if (withBodyLine(marks.text) === doc.toString())
        view.dispatch({ effects: setSpots.of(spotsOf(doc, marks)) });
    }
    const timer = setTimeout(show);
    const unsubscribe = useShownMarks.subscribe(show);
    return {
      destroy() {
        clearTimeout(timer);
        unsubscribe();
      },
    };
  });
  const drawing = layer({
    above: false,
    markers,
    update: ({ state, startState, viewportChanged }) =>
      viewportChanged || state.field(spots) !== startState.field(spots),
  });
  return [spots, follow, drawing];
}
