/** Word and Google Docs say with styles what other pages say with elements. This turns the one into the other. */

const MONOSPACE = /monospace|courier|consolas|menlo|\bmono\b/i;
const UNSEEN =
  'script, style, template, noscript, svg, button, select, textarea, iframe, object, [hidden], [style*="display:none"], [style*="display: none"]';

function all<Found extends Element = HTMLElement>(root: Element, selector: string): Found[] {
  return [...root.querySelectorAll<Found>(selector)];
}

function unwrap(element: Element): void {
  element.replaceWith(...element.childNodes);
}

function wrapContent(element: Element, tag: string): void {
  const wrapper = element.ownerDocument.createElement(tag);
  wrapper.append(...element.childNodes);
  element.append(wrapper);
}

/** A page shows a formula twice: drawn, and as MathML that holds its TeX. */
function keepTex(root: Element): void {
  for (const math of all<Element>(root, 'math')) {
    const tex =
      math.querySelector('annotation[encoding="application/x-tex"]')?.textContent ??
      math.getAttribute('alttext');
    if (!tex) continue;
    const formula = root.ownerDocument.createElement('span');
    formula.dataset.tex = math.getAttribute('display') === 'block' ? '$$' : '$';
    formula.textContent = tex.trim();
    (math.closest('.katex, .mwe-math-element, mjx-container') ?? math).replaceWith(formula);
  }
}

/** Word's list is a run of paragraphs, each with its level in a style and its bullet as text. */
function rebuildWordLists(root: Element): void {
  let open: Element[] = [];
  for (const paragraph of all(root, 'p[style*="mso-list"]')) {
    const level = Number(/level(\d)/.exec(paragraph.getAttribute('style') ?? '')?.[1]);
    const bullet = paragraph.querySelector('[style*="mso-list"]');
    if (!level) continue;
    const number = /^\(?(\w+)[.)]/.exec(bullet?.textContent?.trim() ?? '')?.[1];
    bullet?.remove();
    const tag = number ? 'OL' : 'UL';
    open = paragraph.previousElementSibling === open[0] ? open.slice(0, level) : [];
    if (open.length === level && open.at(-1)?.tagName !== tag) open.pop();
    if (open.length < level) {
      const list = root.ownerDocument.createElement(tag);
      if (/^\d+$/.test(number ?? '')) list.setAttribute('start', number ?? '');
      if (open.length > 0) open.at(-1)?.lastElementChild?.append(list);
      else paragraph.before(list);
      open.push(list);
    }
    wrapContent(paragraph, 'li');
    open.at(-1)?.append(...paragraph.childNodes);
    paragraph.remove();
  }
  for (const title of all(root, 'p.MsoTitle')) wrapContent(title, 'h1');
}

function tidyLists(root: Element): void {
  // Google Docs puts a nested list beside its item, not in it.
  for (const nested of all(root, ':is(ul, ol) > :is(ul, ol)')) nested.previousElementSibling?.append(nested);
  for (const item of all(root, 'li[aria-checked]')) {
    const box = Object.assign(root.ownerDocument.createElement('input'), { type: 'checkbox' });
    box.toggleAttribute('checked', item.getAttribute('aria-checked') === 'true');
    item.querySelector(':scope > img')?.remove();
    (item.querySelector('p') ?? item).prepend(box);
  }
  for (const paragraph of all(root, 'li > :is(p, div):first-child'))
    if (!paragraph.parentElement?.querySelector(':scope > p ~ p')) unwrap(paragraph);
}

function markStyledText(root: Element): void {
  // Google Docs wraps all that is copied in a <b> that is not bold.
  for (const bold of all(root, 'b, strong')) if (/^(?:normal|400)$/.test(bold.style.fontWeight)) unwrap(bold);
  for (const span of all(root, 'span[style]')) {
    const { fontWeight, fontStyle, fontFamily, textDecoration, textDecorationLine } = span.style;
    if (span.closest('pre, code') || span.textContent?.trim() === '') continue;
    if (MONOSPACE.test(fontFamily) && span.children.length === 0) wrapContent(span, 'code');
    if (`${textDecoration}${textDecorationLine}`.includes('line-through') && !span.closest('[aria-checked]'))
      wrapContent(span, 'del');
    if (fontStyle === 'italic') wrapContent(span, 'em');
    if (fontWeight === 'bold' || Number(fontWeight) >= 600) wrapContent(span, 'strong');
  }
  for (const span of all(root, 'span:not([data-tex]), font')) unwrap(span);
  for (const bold of all(
    root,
    ':is(h1, h2, h3, h4, h5, h6, th, b, strong) :is(b, strong), :is(i, em) :is(i, em)',
  ))
    unwrap(bold);
  // Runs of one style side by side would give `**a****b**`.
  for (const run of all(root, 'strong, b, em, i, del, code')) {
    if (run.previousSibling?.nodeName !== run.nodeName) continue;
    run.prepend(...run.previousSibling.childNodes);
    run.previousSibling.remove();
  }
}

/** Mail and old pages use tables for layout, and a Markdown cell cannot hold blocks. */
function unwrapLayoutTables(root: Element): void {
  for (const table of all<HTMLTableElement>(root, 'table')) {
    const cells = [...table.rows].flatMap((row) => [...row.cells]);
    if (
      cells.length > 1 &&
      table.getAttribute('role') !== 'presentation' &&
      !table.querySelector('table, pre')
    )
      continue;
    for (const cell of cells) wrapContent(cell, 'div');
    table.replaceWith(...cells.flatMap((cell) => [...cell.childNodes]));
  }
}

export function tidyHtml(root: HTMLElement): void {
  keepTex(root);
  for (const unseen of all(root, UNSEEN)) unseen.remove();
  // A heading's link to itself, which pages show on hover.
  for (const link of all(root, ':is(h1, h2, h3, h4, h5, h6) a[href*="#"]'))
    if (!/[\p{L}\p{N}]/u.test(link.textContent ?? '')) link.remove();
  rebuildWordLists(root);
  markStyledText(root);
  tidyLists(root);
  unwrapLayoutTables(root);
  const walker = root.ownerDocument.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  for (let text = walker.nextNode(); text; text = walker.nextNode())
    text.nodeValue = text.nodeValue?.replaceAll('\u00a0', ' ').replaceAll('\u200b', '') ?? '';
  root.normalize();
}
