import Turndown from 'turndown';
import { escapeCell } from '../tables/read-table';
import { tidyHtml } from './tidy-html';

export interface Conversion {
  /** One level of a nested list. */
  indent: string;
  /** What stands for a picture that came within the HTML, as a `data:` address. */
  onPicture(address: string): string;
}

const STRUCTURE =
  'h1, h2, h3, h4, h5, h6, a[href], img, li, table, pre, code, blockquote, hr, b, strong, i, em, s, del, mark, sub, sup, [data-tex]';
const SAFE_ADDRESS = /^(?:https?|mailto|tel|ftp|obsidian|zotero):/i;
const MOST_SPANNED = 100;

/** Escapes only what would otherwise become Markdown, Obsidian's own marks included. */
function escapeText(text: string): string {
  const looksLikeMath = /\$\S(?:[^$]*\S)?\$/.test(text);
  return text
    .replace(/\\(?=[!-/:-@[-`{-~]|$)|`|<(?=[a-z/!])|&(?=#?\w+;)|\[(?=\[|\^|[^\]]*\][(:])/gi, '\\$&')
    .replace(/(?<!\s)\*|\*(?!\s)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=^|\s)#(?=[\p{L}_])/gu, '\\$&')
    .replace(/([=~%])(?=\1)/g, '$&\\')
    .replaceAll('$', looksLikeMath ? '\\$&' : '$&')
    .replace(/^(?:[-+*](?= |-)|#(?=#* )|>)/, '\\$&')
    .replace(/^(\d+)([.)] )/, '$1\\$2');
}

function addressOf(element: Element, attribute: string): string | undefined {
  let address = element.getAttribute(attribute)?.trim() ?? '';
  if (/^https:\/\/www\.google\.com\/url\?/.test(address))
    address = new URL(address).searchParams.get('q') ?? address;
  if (!SAFE_ADDRESS.test(address)) return undefined;
  return address.replace(/[\s()<>|]/g, (character) =>
    character === '(' ? '%28' : character === ')' ? '%29' : encodeURIComponent(character),
  );
}

const oneLine = (text: string): string => text.replace(/\s*\n\s*/g, ' ').trim();
const inBrackets = (text: string): string =>
  oneLine(text).replace(/\\.|[[\]]/g, (found) => (found.length > 1 ? found : `\\${found}`));

function link(content: string, node: HTMLElement): string {
  const address = addressOf(node, 'href');
  if (!address || content.trim() === '') return content;
  if (node.textContent?.trim().replace(/\/$/, '') === address.replace(/\/$/, '')) return address;
  const [, heading = '', text = ''] = /^(#+ )?(.*)/.exec(oneLine(content)) ?? [];
  const markdown = `[${node.querySelector('img') ? text : inBrackets(text)}](${address})`;
  return heading ? `\n\n${heading}${markdown}\n\n` : markdown;
}

function listItem(content: string, node: HTMLElement, indent: string): string {
  const list = node.parentElement;
  const number = Number(list?.getAttribute('start') ?? 1) + [...(list?.children ?? [])].indexOf(node);
  const marker = list?.nodeName === 'OL' ? `${number}. ` : '- ';
  const nested = indent === '\t' ? indent : indent.padEnd(marker.length);
  return `${marker}${content
    .trim()
    .replace(/^(\[.\]) +/, '$1 ')
    .replace(/\n(?=.)/g, `\n${nested}`)}\n`;
}

function codeBlock(_: string, node: HTMLElement): string {
  for (const lineBreak of node.querySelectorAll('br')) lineBreak.replaceWith('\n');
  const code = node.querySelector('code') ?? node;
  const classes = `${code.className} ${node.className} ${node.parentElement?.className}`;
  const language = /\b(?:language|lang|highlight(?:-source)?)-([\w+#]+)/.exec(classes)?.[1] ?? '';
  const text = code.textContent?.replace(/\n$/, '') ?? '';
  const fence = '`'.repeat(
    (text.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3),
  );
  return `\n\n${fence}${language}\n${text}\n${fence}\n\n`;
}

/** The first row is the header, since a Markdown table needs one. A merged cell leaves empty ones. */
function table({ rows, caption }: HTMLTableElement, converter: Turndown): string {
  const grid = Array.from(rows, (): (string | undefined)[] => []);
  [...rows].forEach((row, top) => {
    for (const cell of row.cells) {
      const cells = grid[top] ?? [];
      const left = [...cells, undefined].indexOf(undefined);
      for (const below of grid.slice(top, top + Math.max(1, cell.rowSpan)))
        for (let column = 0; column < Math.min(cell.colSpan, MOST_SPANNED); column++)
          below[left + column] = '';
      cells[left] = escapeCell(converter.turndown(cell).replace(/\s*\n\s*/g, '\n'));
    }
  });
  const width = grid.reduce((most, cells) => Math.max(most, cells.length), 0);
  const line = (cells: (string | undefined)[]): string =>
    `| ${Array.from({ length: width }, (_, column) => cells[column] ?? '').join(' | ')} |`;
  const lines = grid.map(line).toSpliced(1, 0, line(Array<string>(width).fill('---')));
  return `\n\n${caption ? `${converter.turndown(caption)}\n\n` : ''}${lines.join('\n')}\n\n`;
}

function createConverter({ indent, onPicture }: Conversion): Turndown {
  const converter = new Turndown({ headingStyle: 'atx', hr: '---', emDelimiter: '*', br: '' });
  converter.escape = escapeText;
  const rule = (
    filter: Turndown.Filter,
    replacement: (content: string, node: HTMLElement) => string,
  ): unknown => converter.addRule(String(filter), { filter, replacement });
  const around =
    (open: string, close = open) =>
    (content: string): string =>
      content.replace(
        /^(#+ |- )?(.*\S.*)$/gm,
        (_, start = '', text: string) => `${start}${open}${text}${close}`,
      );

  rule('a', link);
  rule('li', (content, node) => listItem(content, node, indent));
  rule('pre', codeBlock);
  rule('table', (_, node) => table(node as HTMLTableElement, converter));
  rule(['b', 'strong'], around('**'));
  rule(['i', 'em'], around('*'));
  rule(['s', 'del'], around('~~'));
  rule('mark', around('=='));
  for (const tag of ['sub', 'sup'] as const) rule(tag, around(`<${tag}>`, `</${tag}>`));
  rule('input', (_, node) =>
    node.matches('li [type="checkbox"]') ? (node.hasAttribute('checked') ? '[x] ' : '[ ] ') : '',
  );
  rule('span', (content, { dataset: { tex }, textContent }) =>
    tex === '$$' ? `\n\n$$\n${textContent}\n$$\n\n` : tex ? `$${textContent}$` : content,
  );
  rule('img', (_, node) => {
    const [source, alt] = [node.getAttribute('src') ?? '', inBrackets(node.getAttribute('alt') ?? '')];
    if (source.startsWith('data:image/')) return onPicture(source);
    const address = addressOf(node, 'src');
    const isTracker = node.getAttribute('width') === '1' && node.getAttribute('height') === '1';
    return isTracker ? '' : address ? `![${alt}](${address})` : alt;
  });
  return converter;
}

/** Gives nothing if the HTML has no formatting, as from a code editor or a terminal. Its plain text is then better. */
export function htmlToMarkdown(html: string, conversion: Conversion): string | undefined {
  // A document from DOMParser loads nothing and runs nothing.
  const { body } = new DOMParser().parseFromString(html, 'text/html');
  const [only, ...others] = body.querySelectorAll<HTMLElement>(':scope > :not(meta, style)');
  if (
    others.length === 0 &&
    only?.matches('div') &&
    /^pre/.test(only.style.whiteSpace) &&
    !only.querySelector(STRUCTURE)
  )
    return undefined;
  tidyHtml(body);
  if (!body.querySelector(STRUCTURE)) return undefined;
  return createConverter(conversion).turndown(body);
}
