/** About as much HTML as can be sanitised and laid out within a frame or two. */
const PIECE_LENGTH = 30_000;
const ITEMS_IN_A_PART = 100;

/** Splits a long list into several that look like one, since an index note may be a single huge list. */
function* partsOf(node: ChildNode): Generator<Node, void, void> {
  const isList = node instanceof HTMLUListElement || (node instanceof HTMLOListElement && !node.reversed);
  if (!isList || node.childElementCount <= ITEMS_IN_A_PART) return yield node;
  const items = [...node.children];
  for (let from = 0; from < items.length; from += ITEMS_IN_A_PART) {
    const part = node.cloneNode() as HTMLElement;
    part.append(...items.slice(from, from + ITEMS_IN_A_PART));
    if (from > 0) {
      part.classList.add('is-continued');
      for (const name of ['id', 'data-line', 'data-block']) part.removeAttribute(name);
      if (part instanceof HTMLOListElement) part.start += from;
    }
    yield part;
  }
}

/** Splits HTML between its top-level blocks. The caller must sanitise each piece. */
export function* piecesOf(html: string): Generator<string, void, void> {
  if (html.length <= PIECE_LENGTH) return yield html;
  const inert = new DOMParser().parseFromString(`<body>${html}`, 'text/html');
  const holder = inert.createElement('div');
  let piece = '';
  for (const node of [...inert.body.childNodes]) {
    for (const part of partsOf(node)) {
      holder.replaceChildren(part);
      piece += holder.innerHTML;
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
    }
  }
  if (piece) yield piece;
}
