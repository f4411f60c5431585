import { headingKey } from '@/lib/markdown/syntax/heading';
import type { Jump } from '../workspace/tabs';

export function flash(element: Element): void {
  const backgroundColor = getComputedStyle(element).getPropertyValue('--flash');
  element.animate([{ backgroundColor }, { backgroundColor, offset: 0.4 }, {}], 1600);
}

/** Elements of this note, not of those it embeds. */
function own(root: HTMLElement, selector: string): HTMLElement[] {
  return [...root.querySelectorAll<HTMLElement>(selector)].filter(
    (each) => each.closest('.note-content') === root,
  );
}

/** The position of the heading that `Parent#Child` names, each part coming after the one before. */
export function findHeading(headings: string[], anchor: string, occurrence = 0): number {
  const keys = headings.map(headingKey);
  const alike = keys.flatMap((key, index) => (key === headingKey(anchor) ? [index] : []));
  if (alike.length > 0) return alike[occurrence] ?? alike[0] ?? -1;
  let position = -1;
  for (const part of anchor.split('#').filter(Boolean)) {
    position = keys.indexOf(headingKey(part), position + 1);
    if (position < 0) break;
  }
  return position;
}

function elementWithText(root: HTMLElement, text: string): HTMLElement | undefined {
  const wanted = text.toLowerCase();
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { textContent, parentElement } = walker.currentNode;
    if (textContent?.toLowerCase().includes(wanted)) return parentElement ?? undefined;
  }
  return undefined;
}

function targetOf(root: HTMLElement, { anchor, occurrence, find }: Jump): HTMLElement | undefined {
  if (!anchor) return find ? elementWithText(root, find) : undefined;
  if (anchor.startsWith('^')) {
    return own(root, '[data-block]').find(
      (each) => each.dataset.block?.toLowerCase() === anchor.slice(1).toLowerCase(),
    );
  }
  const headings = own(root, '[data-heading]');
  return headings[
    findHeading(
      headings.map((each) => each.dataset.heading ?? ''),
      anchor,
      occurrence,
    )
  ];
}

export function scrollToJump(root: HTMLElement, jump: Jump): void {
  const target = targetOf(root, jump);
  if (!target) return;
  for (let fold = target.closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null) {
    fold.open = true;
  }
  target.scrollIntoView({ block: jump.anchor ? 'start' : 'center' });
  flash(target);
}

interface Stop {
  line: number;
  top: number;
}

/** Where each top-level block starts, as a line of the text and as an offset in the scroller. */
function stopsOf(root: HTMLElement, scroller: HTMLElement, lineCount: number): Stop[] {
  const origin = scroller.getBoundingClientRect().top - scroller.scrollTop;
  const stops = [...root.querySelectorAll<HTMLElement>(':scope > [data-line]')].map((block) => ({
    line: Number(block.dataset.line),
    top: block.getBoundingClientRect().top - origin,
  }));
  return [...stops, { line: lineCount, top: root.getBoundingClientRect().bottom - origin }];
}

function interpolate(stops: Stop[], known: keyof Stop, value: number): number | undefined {
  const wanted = known === 'line' ? 'top' : 'line';
  const index = stops.findLastIndex((stop) => stop[known] <= value);
  const [before, after] = [stops[index], stops[index + 1]];
  if (!before || !after) return before?.[wanted];
  return (
    before[wanted] +
    ((after[wanted] - before[wanted]) * (value - before[known])) / (after[known] - before[known])
  );
}

/** The line of the body at the top of the scroller, or undefined above the first block. */
export function lineAtTop(root: HTMLElement, scroller: HTMLElement, lineCount: number): number | undefined {
  return interpolate(stopsOf(root, scroller, lineCount), 'top', scroller.scrollTop);
}

export function scrollToLine(
  root: HTMLElement,
  scroller: HTMLElement,
  lineCount: number,
  line: number,
): void {
  scroller.scrollTop = (line > 0 && interpolate(stopsOf(root, scroller, lineCount), 'line', line)) || 0;
}
