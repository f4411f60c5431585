/** The place in the page's text that is nearest to a point. */
export function caretAt(x: number, y: number): { node: Node; offset: number } | undefined {
  if (typeof document.caretPositionFromPoint === 'function') {
    const caret = document.caretPositionFromPoint(x, y);
    return caret ? { node: caret.offsetNode, offset: caret.offset } : undefined;
  }
  const range = document.caretRangeFromPoint(x, y);
  return range ? { node: range.startContainer, offset: range.startOffset } : undefined;
}

/** Where in a drawn block's source a click fell. The block's pieces of text are found in the source, in order. */
export function clickedOffset(host: HTMLElement, source: string, { clientX, clientY }: MouseEvent): number {
  const caret = caretAt(clientX, clientY);
  if (!caret || !host.contains(caret.node)) return 0;
  const walker = document.createTreeWalker(host, NodeFilter.SHOW_TEXT);
  let position = 0;
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    for (const { 0: piece, index } of (node.textContent ?? '').matchAll(/\S[^\n]*/g)) {
      const found = source.indexOf(piece, position);
      const within = node === caret.node && caret.offset <= index + piece.length;
      if (within) return found < 0 ? position : found + Math.max(0, caret.offset - index);
      if (found >= 0) position = found + piece.length;
    }
    if (node === caret.node) break;
  }
  return position;
}
