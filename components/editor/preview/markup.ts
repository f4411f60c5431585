import { syntaxTree } from '@codemirror/language';
import { StateEffect, type EditorState, type Range } from '@codemirror/state';
import { Decoration, EditorView, ViewPlugin, type DecorationSet, type ViewUpdate } from '@codemirror/view';
import type { SyntaxNode } from '@lezer/common';
import { isFocused, isTouched } from './cursor';
import { inlineElementEnd } from './inline-html';
import { destinationOf, linkAttributes } from '../links';
import { isDrawn } from '../tables/drawn-tables';
import { readTable } from '../tables/read-table';
import { macrosBefore } from './macro-sources';
import { CheckboxWidget, LineBreakWidget, RenderedWidget } from './widgets';

/** What a decoration rule is given: the editor's state, and functions that add decorations. */
interface Canvas {
  state: EditorState;
  add(decoration: Decoration, from: number, to?: number): void;
  hide(from: number, to: number): void;
  classLines(node: SyntaxNode, className: string): void;
}

type Rules = Record<string, (node: SyntaxNode, canvas: Canvas) => unknown>;

/** Tells the editor that links may now resolve differently. */
export const filesChanged = StateEffect.define();

const INDENT_EM = 1.6;

function rulesFor(names: string, rule: Rules[string]): Rules {
  return Object.fromEntries(names.split(' ').map((name) => [name, rule]));
}

/** Rules that apply in source mode as well as in live preview. */
const LINE_RULES: Rules = {
  ...rulesFor('FencedCode CodeBlock Frontmatter', (node, canvas) => canvas.classLines(node, 'md-block')),
  Table(node, canvas) {
    const table = readTable(canvas.state, node);
    if (!table || !isDrawn(canvas.state, table)) canvas.classLines(node, 'md-block');
  },
  ...rulesFor(
    'ATXHeading1 ATXHeading2 ATXHeading3 ATXHeading4 ATXHeading5 ATXHeading6 SetextHeading1 SetextHeading2',
    (node, canvas) => canvas.classLines(node, `md-heading md-h${node.name.at(-1)}`),
  ),
};

function hideMark({ from, to, parent }: SyntaxNode, { state, hide }: Canvas): void {
  if (parent && !isTouched(state, parent.from, parent.to)) hide(from, to);
}

function drawLanguage({ from, to, parent }: SyntaxNode, { state, add }: Canvas): void {
  if (parent && !isTouched(state, parent.from, parent.to))
    add(Decoration.mark({ class: 'md-language' }), from, to);
}

/** Shows `[^1]` and the `[^1]:` of its definition as a raised 1. */
function drawFootnote({ from, to, name }: SyntaxNode, { state, add, hide }: Canvas): void {
  if (isTouched(state, from, to)) return;
  const end = to - (name === 'FootnoteLabel' ? ']:' : ']').length;
  hide(from, from + '[^'.length);
  add(Decoration.mark({ tagName: 'sup', class: 'md-footnote' }), from + '[^'.length, end);
  hide(end, to);
}

function hideLineMark({ from, to, parent }: SyntaxNode, { state, hide }: Canvas): void {
  const line = state.doc.lineAt(from);
  if (parent?.name.startsWith('Setext') || isTouched(state, line.from, line.to)) return;
  hide(from, state.sliceDoc(to, to + 1) === ' ' ? to + 1 : to);
}

/** The part of a link that stays visible. */
function labelOf(node: SyntaxNode): { from: number; to: number } {
  const [open, close] = node.getChildren('LinkMark');
  if (open && close) return { from: open.to, to: close.from };
  return node.getChild('WikilinkLabel') ?? node.getChild('WikilinkTarget') ?? node;
}

function drawLink(node: SyntaxNode, { state, add, hide }: Canvas): void {
  if (node.name === 'URL' && (node.parent?.name === 'Link' || node.parent?.name === 'Image')) return;
  if (isTouched(state, node.from, node.to)) return;
  const destination = destinationOf(state, node);
  const label = labelOf(node);
  if (!destination || label.from === label.to) return;
  hide(node.from, label.from);
  add(Decoration.mark({ tagName: 'a', attributes: linkAttributes(destination) }), label.from, label.to);
  hide(label.to, node.to);
}

/** The embed stays visible while its source is edited, so that the text below does not jump. */
function drawEmbed({ from, to }: SyntaxNode, { state, add, hide }: Canvas): false {
  add(Decoration.widget({ widget: new RenderedWidget('embed', state.sliceDoc(from, to)), side: 1 }), to);
  if (!isTouched(state, from, to)) hide(from, to);
  return false;
}

/** Shows a part of one line as the reading view does, unless the cursor is in it. */
function drawInline({ from, to }: { from: number; to: number }, { state, add }: Canvas): boolean {
  if (isTouched(state, from, to) || to > state.doc.lineAt(from).to) return true;
  add(
    Decoration.replace({
      widget: new RenderedWidget('inline', state.sliceDoc(from, to), macrosBefore(state, from, to)),
    }),
    from,
    to,
  );
  return false;
}

function drawElement(tag: SyntaxNode, canvas: Canvas): void {
  const { state, add } = canvas;
  if (/^<br ?\/?>$/i.test(state.sliceDoc(tag.from, tag.to)) && !isTouched(state, tag.from + 1, tag.to - 1))
    return add(Decoration.replace({ widget: new LineBreakWidget() }), tag.from, tag.to);
  const to = inlineElementEnd(canvas.state, tag);
  if (to !== undefined) drawInline({ from: tag.from, to }, canvas);
}

/** Draws a line's indent `levels` wide, and wraps its text `hang` levels in. */
function hangLine({ add }: Canvas, indent: { from: number; to: number }, levels: number, hang: number): void {
  const style = `padding-inline-start:${hang * INDENT_EM}em;text-indent:-${hang * INDENT_EM}em`;
  add(Decoration.line({ attributes: { style } }), indent.from);
  const attributes = { style: `width:${levels * INDENT_EM}em` };
  if (indent.from < indent.to)
    add(Decoration.mark({ class: 'md-indent', attributes }), indent.from, indent.to);
}

/** Lines up the further lines of an item's text with its first. */
function drawFurtherLines(item: SyntaxNode, depth: number, canvas: Canvas): void {
  const { doc } = canvas.state;
  const first = doc.lineAt(item.from).number;
  for (const { from, to } of [...item.getChildren('Task'), ...item.getChildren('Paragraph')]) {
    for (
      let number = Math.max(first + 1, doc.lineAt(from).number);
      number <= doc.lineAt(to).number;
      number++
    ) {
      const line = doc.line(number);
      const indent = /^[ \t]+(?=[^\s>])/.exec(line.text)?.[0];
      if (indent) hangLine(canvas, { from: line.from, to: line.from + indent.length }, depth + 1, depth + 1);
    }
  }
}

/** Gives the indent and the marker fixed widths, so that wrapped lines can hang under the text. */
function drawListMark(mark: SyntaxNode, canvas: Canvas): void {
  const { state, add } = canvas;
  const line = state.doc.lineAt(mark.from);
  if (state.sliceDoc(mark.to, mark.to + 1) !== ' ') return;
  let depth = 0;
  for (let above = mark.parent?.parent; above; above = above.parent) if (above.name === 'ListItem') depth++;
  if (/^\s*$/.test(state.sliceDoc(line.from, mark.from))) {
    hangLine(canvas, { from: line.from, to: mark.from }, depth, depth + 1);
  }

  if (mark.parent && mark.parent.to > line.to) drawFurtherLines(mark.parent, depth, canvas);

  const task = mark.parent?.getChild('Task')?.getChild('TaskMarker');
  const isBullet = mark.parent?.parent?.name === 'BulletList';
  if (task && task.to <= line.to && !isTouched(state, mark.from, task.to)) {
    const marker = state.sliceDoc(task.from, task.to);
    const end = Math.min(task.to + 1, line.to);
    add(Decoration.replace({ widget: new CheckboxWidget(marker) }), isBullet ? mark.from : task.from, end);
    if (marker !== '[ ]' && end < line.to) add(Decoration.mark({ class: 'md-done' }), end, line.to);
  } else {
    const asDot = isBullet && !task && !isTouched(state, mark.from, mark.to);
    add(Decoration.mark({ class: asDot ? 'md-marker md-bullet' : 'md-marker' }), mark.from, mark.to + 1);
  }
}

const LIVE_RULES: Rules = {
  ...LINE_RULES,
  ...rulesFor('EmphasisMark CodeMark StrikethroughMark HighlightMark', hideMark),
  ...rulesFor('HeaderMark QuoteMark', hideLineMark),
  ...rulesFor('Wikilink Link URL Tag', drawLink),
  ...rulesFor('Embed Image', drawEmbed),
  ...rulesFor('InlineMath DisplayMath Entity', drawInline),
  ...rulesFor('FootnoteReference FootnoteLabel', drawFootnote),
  CodeInfo: drawLanguage,
  HTMLTag: drawElement,
  // At the top level a formula is drawn as a block.
  MathBlock: (node, canvas) => node.parent?.type.isTop || drawInline(node, canvas),
  ListMark: drawListMark,
  Blockquote: (node, canvas) => canvas.classLines(node, 'md-quote'),
  Escape: ({ from, to }, { state, hide }) => void (isTouched(state, from, to) || hide(from, from + 1)),
};

/** Looks only at what is on screen, so a long note costs no more than a short one. */
function decorate({ state, viewport }: EditorView, rules: Rules): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  const canvas: Canvas = {
    state,
    add: (decoration, from, to) => ranges.push(decoration.range(from, to)),
    hide(from, to) {
      if (from < to && to <= state.doc.lineAt(from).to) ranges.push(Decoration.replace({}).range(from, to));
    },
    classLines({ from, to }, className) {
      for (let at = Math.max(from, viewport.from); at <= Math.min(to, viewport.to);) {
        const line = state.doc.lineAt(at);
        const edges = (line.from <= from ? ' md-first' : '') + (line.to >= to ? ' md-last' : '');
        ranges.push(Decoration.line({ class: className + edges }).range(line.from));
        at = line.to + 1;
      }
    },
  };
  syntaxTree(state).iterate({
    ...viewport,
    enter: ({ name, node }) => rules[name]?.(node, canvas) !== false,
  });
  return Decoration.set(ranges, true);
}

function needsRedraw({
  state,
  startState,
  transactions,
  docChanged,
  viewportChanged,
  selectionSet,
}: ViewUpdate): boolean {
  return (
    docChanged ||
    viewportChanged ||
    selectionSet ||
    state.field(isFocused) !== startState.field(isFocused) ||
    syntaxTree(state) !== syntaxTree(startState) ||
    transactions.some(({ effects }) => effects.some((effect) => effect.is(filesChanged)))
  );
}

function markupPlugin(
  rules: Rules,
): ViewPlugin<{ decorations: DecorationSet; update(update: ViewUpdate): void }> {
  return ViewPlugin.define(
    (view) => ({
      decorations: decorate(view, rules),
      update(update) {
        if (needsRedraw(update)) this.decorations = decorate(view, rules);
      },
    }),
    // As outer decorations, links and markers are not split up by the syntax colours inside them.
    {
      provide: (plugin) =>
        EditorView.outerDecorations.of((view) => view.plugin(plugin)?.decorations ?? Decoration.none),
    },
  );
}

export const sourceMarkup = markupPlugin(LINE_RULES);
export const liveMarkup = markupPlugin(LIVE_RULES);
