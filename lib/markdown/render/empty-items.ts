import type { MarkdownIt } from 'markdown-it';
import { indentOf, lineText, pushInline } from './delimited-block';

/** CommonMark takes an empty sub-item's `-` for an underline, and makes a heading of the item above it. */
export function emptyItems(md: MarkdownIt): void {
  md.block.ruler.before('lheading', 'above_empty_item', (state, line, endLine) => {
    const next = line + 1;
    if (state.listIndent < 0 || next >= endLine || lineText(state, next).trim() !== '-') return false;
    if (indentOf(state, next) < 0 || indentOf(state, next) >= 4) return false;
    state.push('paragraph_open', 'p', 1).map = [line, next];
    pushInline(state, lineText(state, line), line);
    state.push('paragraph_close', 'p', -1);
    state.line = next;
    return true;
  });
}
