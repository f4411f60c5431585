import { scanComment } from '../syntax/comment';
import { scanMath } from '../syntax/math';
import { matchAt } from '../text';

/** Matches `%%` and `$$`, and also what can hide them: an escape, a code span, a URL, a wikilink, an HTML tag. */
const MARK_OR_LITERAL =
  /%%|\$\$?|\\.|(?<!`)(`{1,8})(?!`).{1,500}?(?<!`)\1(?!`)|:\/\/\S+|\[\[[^[\]]{1,500}\]\]|<[a-z!][^<>]{1,500}>/g;

/** The first `%%` or `$$` from `from` on that its line does not close, or -1. */
export function findOpenMark(line: string, from: number): number {
  if (!line.includes('%%', from) && !line.includes('$$', from)) return -1;
  for (let at = from, match; (match = matchAt(MARK_OR_LITERAL, line, at));) {
    const { 0: mark, index } = match;
    at = index + mark.length;
    if (mark === '%%') at = scanComment(line, index);
    else if (mark === '$') at = scanMath(line, index)?.to ?? at;
    // Three dollars or more are a price.
    else if (mark === '$$' && line[at] === '$') while (line[at] === '$') at++;
    else if (mark === '$$') at = scanMath(line, index)?.to ?? -1;
    if (at < 0) return index;
  }
  return -1;
}
