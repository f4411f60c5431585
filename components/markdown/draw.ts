import { renderNote, type RenderContext } from '@/lib/markdown/render/render-note';
import type { Island } from './islands';
import { BlockPatch } from './patch-blocks';
import { piecesOf } from './pieces';
import { sanitise } from './sanitise';

export interface Drawing {
  islands: Island[];
  isWhole: boolean;
}

type OnDrawn = (drawing: Drawing) => void;

const LINK_TARGET = /\[\[([^[\]|#\n]+)/g;
const LINKS_IN_A_STEP = 300;

/**
 * The HTML last drawn in full in each root. It saves a redraw, since most changes to the file list do not alter
 * it.
 */
const shown = new WeakMap<HTMLElement, { html: string; islands: Island[] }>();

function* steps(
  root: HTMLElement,
  text: string,
  context: RenderContext,
  onDrawn: OnDrawn,
  isGradual: boolean,
): Generator<void> {
  const findFile = (target: string): string | undefined => context.resolve(target, context.path);
  if (isGradual) {
    // Rendering cannot yield, and resolving links is most of its time. So fill the resolver's cache first, in
    // steps.
    for (const [index, [, target = '']] of [...text.matchAll(LINK_TARGET)].entries()) {
      if (index % LINKS_IN_A_STEP === 0) yield;
      findFile(target.trim());
    }
  }
  const html = renderNote(text, context);
  if (html === shown.get(root)?.html) {
    if (isGradual) onDrawn({ islands: shown.get(root)?.islands ?? [], isWhole: true });
    return;
  }
  yield;
  shown.delete(root);
  const patch = new BlockPatch(root, findFile);
  for (const piece of piecesOf(html)) {
    patch.add(sanitise(piece));
    if (isGradual) onDrawn({ islands: patch.show(), isWhole: false });
    yield;
  }
  const islands = patch.show();
  shown.set(root, { html, islands });
  onDrawn({ islands, isWhole: true });
}

export function drawAtOnce(
  root: HTMLElement,
  text: string,
  context: RenderContext,
  onDrawn: OnDrawn,
): undefined {
  Array.from(steps(root, text, context, onDrawn, false));
}

/** Draws from the top down, yielding to the browser between steps. Returns a function that cancels it. */
export function drawGradually(
  root: HTMLElement,
  text: string,
  context: RenderContext,
  onDrawn: OnDrawn,
): () => void {
  const remaining = steps(root, text, context, onDrawn, true);
  // Browsers throttle timers in a hidden page, but not messages.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    if (remaining.next().done) return port1.close();
    // Force layout now, or the blocks of several steps would be laid out in one long frame.
    root.getBoundingClientRect();
    port2.postMessage(null);
  };
  port2.postMessage(null);
  return () => {
    port1.onmessage = null;
    port1.close();
  };
}
