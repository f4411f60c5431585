import { extractIslands, type Island } from './islands';
import { setDirections } from './set-directions';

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
 * Replaces what `root` shows, keeping the top-level blocks that have not changed. An edit elsewhere then
 * leaves alone a folded callout, a playing video, a drawn diagram, the selection and the scroll position.
 */
export class BlockPatch {
  private readonly reusable = new Map<string, ChildNode[]>();
  private readonly wanted: ChildNode[] = [];
  private placed = 0;

  constructor(
    private readonly root: HTMLElement,
    private readonly findFile: (target: string) => string | undefined,
  ) {
    for (const node of root.childNodes) {
      const key = blocks.get(node)?.key ?? '';
      if (!this.reusable.get(key)?.push(node)) this.reusable.set(key, [node]);
    }
  }

  /** Appends the next blocks of the new content. */
  add(fresh: DocumentFragment): void {
    for (const node of [...fresh.childNodes]) {
      if (node.nodeType === Node.TEXT_NODE && node.textContent === '\n') continue;
      const holder = fresh.ownerDocument.createElement('div');
      holder.append(node);
      const block = this.blockFor(holder);
      if (block) this.wanted.push(block);
    }
  }

  /** Makes the page show exactly the blocks added so far. */
  show(): Island[] {
    for (const unused of [...this.reusable.values()].flat()) unused.remove();
    this.reusable.clear();
    let next = this.placed > 0 ? null : this.root.firstChild;
    for (const node of this.wanted.slice(this.placed)) {
      if (node === next) next = node.nextSibling;
      else this.root.insertBefore(node, next);
    }
    this.placed = this.wanted.length;
    return this.wanted.flatMap((node) => blocks.get(node)?.islands ?? []);
  }

  private blockFor(holder: HTMLElement): ChildNode | null {
    const key = holder.innerHTML.replace(/ data-line="\d+"/g, '');
    const kept = this.reusable.get(key)?.shift();
    if (kept) {
      const lines = numberedIn(holder).map((element) => element.dataset.line);
      blocks.get(kept)?.numbered.forEach((element, index) => (element.dataset.line = lines[index]));
      return kept;
    }
    const islands = extractIslands(holder, this.findFile);
    labelControls(holder);
    setDirections(holder);
    if (holder.firstChild) blocks.set(holder.firstChild, { key, islands, numbered: numberedIn(holder) });
    return holder.firstChild;
  }
}
