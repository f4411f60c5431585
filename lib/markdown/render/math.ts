import type { MarkdownIt } from 'markdown-it';
import { JOINED_LINE } from '../spans/span';
import { DISPLAY_MATH, scanMath } from '../syntax/math';
import { pushElement } from './context';
import { delimitedBlock, INTERRUPTS } from './delimited-block';

function texOf(inside: string): string {
  return inside.replaceAll(JOINED_LINE, '\n').trim();
}

/** Leaves the TeX as text, for the browser to typeset once it has loaded MathJax. */
export function math(md: MarkdownIt): void {
  md.block.ruler.before('table', 'math_block', delimitedBlock('math_block', DISPLAY_MATH), INTERRUPTS);
  md.renderer.rules.math_block = (tokens, index, _options, _env, renderer) => {
    const token = tokens[index];
    return token
      ? `<div class="math math-block"${renderer.renderAttrs(token)}>${md.utils.escapeHtml(texOf(token.content))}</div>\n`
      : '';
  };
  md.inline.ruler.push('math', (state, silent) => {
    const formula = state.src[state.pos] === '$' ? scanMath(state.src, state.pos) : undefined;
    if (!formula || formula.to > state.posMax) return false;
    const size = formula.display ? 2 : 1;
    const tex = texOf(state.src.slice(state.pos + size, formula.to - size));
    if (!silent)
      pushElement(state, 'span', { class: `math math-${formula.display ? 'block' : 'inline'}` }, tex);
    state.pos = formula.to;
    return true;
  });
}
