import { extractIslands, type Island } from './islands';

interface Block {
  /** Its HTML without line numbers, which change whenever text is added above. */
  key: string;
  numbered: HTMLElement[];
  islands: Island[];
}

const blocks = new WeakMap<Node, Block>();

function numberedIn(holder: HTMLElement): HTMLElement[] {
  return [...holder.querySelectorAll<HTMLElement>('[data-line]')];
}

function labelControls(holder: HTMLElement): void {
  for (const box of holder.querySelectorAll('input')) box.ariaLabel ||= 'Checkbox';
  // A wide table scrolls sideways, which the keyboard can only do once it has the focus.
  for (const table of holder.querySelectorAll('table')) table.tabIndex = 0;
}

/**
 * Makes `root` show `fresh`, keeping the top-level blocks that have not changed. An edit elsewhere then
 * leaves alone a folded callout, a playing video, a drawn diagram, the selection and the scroll position.
 */
export function patchBlocks(
  root: HTMLElement,
  fresh: DocumentFragment,
  findFile: (target: string) => string | undefined,
): Island[] {
  const reusable = new Map<string, ChildNode[]>();
  for (const node of root.childNodes) {
    const key = blocks.get(node)?.key ?? '';
    if (!reusable.get(key)?.push(node)) reusable.set(key, [node]);
  }

  const wanted = [...fresh.childNodes].flatMap((node) => {
    if (node.nodeType === Node.TEXT_NODE && node.textContent === '\n') return [];
    const holder = fresh.ownerDocument.createElement('div');
    holder.append(node);
    const key = holder.innerHTML.replace(/ data-line="\d+"/g, '');
    const kept = reusable.get(key)?.shift();
    if (kept) {
      const lines = numberedIn(holder).map((element) => element.dataset.line);
      blocks.get(kept)?.numbered.forEach((element, index) => (element.dataset.line = lines[index]));
      return [kept];
    }
    const islands = extractIslands(holder, findFile);
    labelControls(holder);
    if (!holder.firstChild) return [];
    blocks.set(holder.firstChild, { key, islands, numbered: numberedIn(holder) });
    return [holder.firstChild];
  });

  for (const unused of [...reusable.values()].flat()) unused.remove();
  let next = root.firstChild;
  for (const node of wanted) {
    if (node === next) next = node.nextSibling;
    else root.insertBefore(node, next);
  }
  return wanted.flatMap((node) => blocks.get(node)?.islands ?? []);
}
