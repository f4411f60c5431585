import type { MarkdownIt } from 'markdown-it';
import { scanTag } from '../syntax/tag';
import { pushElement } from './context';

export function tags(md: MarkdownIt): void {
  md.inline.ruler.push('tag', (state, silent) => {
    const name =
      state.src[state.pos] === '#' && state.linkLevel <= 0 ? scanTag(state.src, state.pos) : undefined;
    if (!name) return false;
    if (!silent)
      pushElement(
        state,
        'a',
        { class: 'tag', href: `#${encodeURIComponent(name)}`, 'data-tag': name },
        `#${name}`,
      );
    state.pos += 1 + name.length;
    return true;
  });
}
