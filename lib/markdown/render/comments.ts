import type { MarkdownIt } from 'markdown-it';
import { COMMENT, scanComment } from '../syntax/comment';
import { delimitedBlock, INTERRUPTS } from './delimited-block';

export function comments(md: MarkdownIt): void {
  md.block.ruler.before('table', 'comment_block', delimitedBlock('comment_block', COMMENT), INTERRUPTS);
  md.renderer.rules.comment_block = () => '';
  md.inline.ruler.push('comment', (state) => {
    const end = scanComment(state.src, state.pos);
    if (end < 0 || end > state.posMax) return false;
    state.pos = end;
    return true;
  });
}
