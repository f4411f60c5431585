import { indentUnit } from '@codemirror/language';
import type { EditorState, Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Range } from '@/lib/markdown/text';
import type { Edit } from '../../document/edits';
import { toast } from '../../ui/toasts';
import { tableAt } from '../tables/read-table';
import { editingOptions } from '../text/editing-options';
import { hangingPrefix, partsOf, textOf } from '../text/line-parts';
import { isInLiteral, nodesAround } from '../text/syntax';
import { insertAfterUpload } from './attachments';
import { htmlToMarkdown } from './html-to-markdown';

/** Converting holds up the page. Pictures within the HTML do not count. */
const MOST_HTML = 3_000_000;
const MOST_PICTURES = 50;
const PICTURE = /data:image\/(png|jpeg|gif|webp);base64,([\w+/=]+)/;
/** Marks a picture's place until it is stored. No page's text holds this noncharacter. */
const SLOT = '\uffff';
const BLOCK = /^(?:#{1,6} |[-*+] |\d+\. |[>|]|```|\$\$$|---$)/;

/** Fits Markdown to its place: blocks get lines of their own, within the item or quote that the cursor is in. */
function fitted(state: EditorState, { from, to }: Range, markdown: string): Edit {
  if (tableAt(state, from)) return { from, to, insert: markdown.replace(/\n+/g, '\n') };
  const parts = partsOf(state.doc.lineAt(from));
  const { doc } = state;
  const last = doc.lineAt(to);
  const isText = (number: number): boolean =>
    number >= 1 && number <= doc.lines && /[^\s>-]/.test(doc.line(number).text);
  const lines = markdown.split('\n');
  const [opensBlock, endsBlock] = [BLOCK.test(markdown), BLOCK.test(lines.at(-1)?.trimStart() ?? '')];
  if (parts.marker && textOf(parts) === '' && /^(?:- |\d+\. )/.test(markdown))
    return { from: parts.markerFrom, to, insert: lines.join(`\n${parts.quote}${parts.indent}`) };

  const gapAbove =
    from > parts.textFrom ? '\n\n' : !parts.marker && isText(parts.line.number - 1) ? '\n' : '';
  // Text typed on a closing fence or a rule would undo it, so the cursor goes below.
  const endsClosed = /^(?:`{3,}|\$\$|---)$/.test(lines.at(-1)?.trim() ?? '');
  const gapBelow = to < last.to ? '\n\n' : endsClosed || isText(last.number + 1) ? '\n' : '';
  const text = (opensBlock ? gapAbove : '') + markdown + (endsBlock ? gapBelow : '');
  const prefix = hangingPrefix(parts);
  return {
    from,
    to,
    insert: text.replace(/\n(?=(\n?))/g, (_, blank) => `\n${blank ? prefix.trimEnd() : prefix}`),
  };
}

function pictureFile(address: string): File | undefined {
  const [, type, base64 = ''] = PICTURE.exec(address) ?? [];
  try {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    return type ? new File([bytes], `image.${type.replace('jpeg', 'jpg')}`) : undefined;
  } catch {
    // The picture is cut short. The text around it is still worth pasting.
    return undefined;
  }
}

function insertRichText(view: EditorView, data: DataTransfer | null, range: Range): boolean {
  const { state } = view;
  const html = data?.getData('text/html');
  const isCode =
    isInLiteral(state, state.doc.lineAt(range.from)) ||
    nodesAround(state, range.from, 0).some(({ name }) => /^Inline(?:Code|Math)$|^Link$/.test(name));
  if (
    !html ||
    isCode ||
    !state.facet(editingOptions).convertsHtml ||
    data?.types.includes('vscode-editor-data')
  )
    return false;
  if (html.replace(new RegExp(PICTURE, 'g'), '').length > MOST_HTML) {
    toast(`Pasted as plain text: formatting is kept for up to ${MOST_HTML / 1e6} MB of HTML.`);
    return false;
  }
  const pictures: File[] = [];
  const slots = new Map<string, string>();
  function onPicture(address: string): string {
    const file = slots.has(address) ? undefined : pictureFile(address);
    if (file) slots.set(address, `${SLOT}${pictures.push(file) - 1}${SLOT}`);
    return slots.get(address) ?? '';
  }
  const markdown = htmlToMarkdown(html, { indent: state.facet(indentUnit), onPicture });
  if (!markdown) return false;

  const { from, to, insert } = fitted(state, range, markdown);
  const text = pictures.length === 0 ? insert : '';
  view.dispatch({
    changes: { from, to, insert: text },
    selection: { anchor: from + text.length },
    userEvent: 'input.paste',
    scrollIntoView: true,
  });
  if (pictures.length > MOST_PICTURES) toast(`Only the first ${MOST_PICTURES} pictures are pasted.`);
  const withLinks = (links: string[]): string =>
    insert.replace(/\uffff(\d+)\uffff/g, (_, index) => links[Number(index)] ?? '');
  if (pictures.length > 0) void insertAfterUpload(view, pictures.slice(0, MOST_PICTURES), from, withLinks);
  return true;
}

/** Pasted or dropped HTML becomes Markdown, except after Mod+Shift+V. */
export function richText(): Extension {
  // Not every browser leaves the HTML out of the clipboard for that key.
  let wantsPlainText = false;
  return [
    EditorView.domEventObservers({
      keydown: ({ shiftKey, code }) => void (wantsPlainText = shiftKey && code === 'KeyV'),
      pointerdown: () => void (wantsPlainText = false),
    }),
    EditorView.domEventHandlers({
      paste: ({ clipboardData }, view) =>
        !wantsPlainText &&
        view.state.selection.ranges.length === 1 &&
        insertRichText(view, clipboardData, view.state.selection.main),
      drop(event, view) {
        const position = view.posAtCoords(event, false);
        return insertRichText(view, event.dataTransfer, { from: position, to: position });
      },
    }),
  ];
}
