import type { Palette } from './palette';

export interface Label {
  text: string;
  /** The node's centre and radius on screen. */
  x: number;
  y: number;
  size: number;
  /** Of two labels that would overlap, only the one with the higher rank is drawn. */
  rank: number;
}

interface Box {
  left: number;
  right: number;
  baseline: number;
}

const FONT_PX = 11;
const GAP_PX = 4;

function overlap(a: Box, b: Box): boolean {
  const isLevel = Math.abs(a.baseline - b.baseline) < FONT_PX + 1;
  return isLevel && a.left < b.right + GAP_PX && b.left < a.right + GAP_PX;
}

/** Draws each label under its node and within the canvas, with a background-coloured outline for legibility. */
export function drawLabels(context: CanvasRenderingContext2D, labels: Label[], palette: Palette): void {
  const { canvas } = context;
  context.font = `${FONT_PX}px ${getComputedStyle(canvas).fontFamily}`;
  Object.assign(context, { lineWidth: 3, lineJoin: 'round' });
  Object.assign(context, { strokeStyle: palette.background, fillStyle: palette.label });

  const taken: Box[] = [];
  for (const { text, x, y, size } of labels.toSorted((a, b) => b.rank - a.rank)) {
    if (x < 0 || x > canvas.clientWidth) continue;
    const { width } = context.measureText(text);
    const left = Math.max(GAP_PX, Math.min(x - width / 2, canvas.clientWidth - width - GAP_PX));
    const box = { left, right: left + width, baseline: y + size + FONT_PX + 2 };
    if (taken.some((other) => overlap(box, other))) continue;
    taken.push(box);
    context.strokeText(text, left, box.baseline);
    context.fillText(text, left, box.baseline);
  }
}
