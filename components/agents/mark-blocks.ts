import type { Marks } from './marks';

const ITEM = /^[\s>]*(?:[-+*]|\d+[.)])(?:\s|$)/;

interface Part {
  element: HTMLElement;
  line: number;
}

/** A list's items or a table's rows, where they can be told from the source. Otherwise the whole block. */
function partsOf(block: HTMLElement, first: number, source: string[]): Part[] {
  const isTable = block.matches('table');
  const elements = block.matches('ul, ol, table')
    ? block.querySelectorAll<HTMLElement>(isTable ? 'tr' : 'li')
    : [];
  const starts = source.flatMap((text, at) =>
    (isTable ? at !== 1 && text.trim() : ITEM.test(text)) ? at : [],
  );
  return elements.length > 0 && elements.length === starts.length
    ? [...elements].map((element, index) => ({ element, line: first + (starts[index] ?? 0) }))
    : [{ element: block, line: first }];
}

/** Marks the drawn note under `root`, whose body starts at `bodyLine`. Returns how to take the marks off. */
export function markBlocks(root: HTMLElement, { text, lines, gaps }: Marks, bodyLine: number): () => void {
  const source = text.split('\n');
  const blocks = [...root.querySelectorAll<HTMLElement>(':scope > [data-line]')];
  const startOf = (block?: HTMLElement): number =>
    block ? bodyLine + Number(block.dataset.line) : source.length;
  const parts = blocks.flatMap((block, index) =>
    partsOf(block, startOf(block), source.slice(startOf(block), startOf(blocks[index + 1]))),
  );
  const changed = new Set(lines);
  parts.forEach(({ element, line }, index) => {
    const own = source.slice(line, parts[index + 1]?.line);
    if (own.some((each, at) => changed.has(line + at) && each.trim())) element.dataset.agentChanged = 'lines';
  });
  for (const gap of gaps.filter((line) => line >= bodyLine)) {
    const part = parts.find(({ line }) => line >= gap) ?? parts.at(-1);
    if (part) part.element.dataset.agentChanged ??= part.line >= gap ? 'gap' : 'gap-after';
  }
  return () => parts.forEach(({ element }) => element.removeAttribute('data-agent-changed'));
}
