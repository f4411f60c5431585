import type { MarkdownIt, StateInline } from 'markdown-it';
import { BARE_URL_START, scanBareUrl } from '../syntax/bare-url';
import { matchAt } from '../text';

const EMAIL =
  /(?<![\w.+:/-])[A-Za-z\d][\w.+-]{0,63}@[A-Za-z\d-]{1,63}(?:\.[A-Za-z\d-]{1,63}){0,6}\.[A-Za-z]{2,24}\b/;
const EMAIL_HERE = new RegExp(EMAIL, 'y');
const NEXT_MARK = new RegExp(`[\\\\&\`<*_~[\\]!#$%=^\\n]|${BARE_URL_START.source}|${EMAIL.source}`, 'g');

/** Replaces markdown-it's own detection, so that an address ends at the same place here as in the index. */
export function bareUrls(md: MarkdownIt): void {
  md.inline.ruler.at('text', textUpToMark);
  md.inline.ruler.after('text', 'bare_url', bareUrl);
}

function textUpToMark(state: StateInline, silent: boolean): boolean {
  const end = Math.min(state.posMax, matchAt(NEXT_MARK, state.src, state.pos)?.index ?? state.posMax);
  if (end === state.pos) return false;
  if (!silent) state.pending += state.src.slice(state.pos, end);
  state.pos = end;
  return true;
}

function bareUrl(state: StateInline, silent: boolean): boolean {
  const { src, pos } = state;
  const urlEnd = scanBareUrl(src, pos);
  const end = Math.min(
    state.posMax,
    urlEnd < 0 ? pos + (matchAt(EMAIL_HERE, src, pos)?.[0].length ?? 0) : urlEnd,
  );
  if (end === pos) return false;
  state.pos = end;
  if (silent) return true;
  const text = src.slice(pos, end);
  if (state.linkLevel > 0) {
    state.pending += text;
    return true;
  }
  const scheme = urlEnd < 0 ? 'mailto:' : text.startsWith('www.') ? 'https://' : '';
  state.push('link_open', 'a', 1).attrSet('href', state.md.normalizeLink(scheme + text));
  state.push('text', '', 0).content = text;
  state.push('link_close', 'a', -1);
  return true;
}
