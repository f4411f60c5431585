import { diffArrays } from 'diff';
import type { Range } from '@/lib/markdown/text';
import { editsBetween, type Edit } from '../../document/edits';

/** Words, and each other character. Chinese and Japanese have no spaces to end a word. */
const TOKEN = /(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}\p{M}])+|[^]/gu;
/** Past this many changed tokens, the text is as good as new, and comparing it would hold up the keys. */
const MOST_CHANGES = 1_000;

function byWords(before: string, edit: Edit): Edit[] {
  const tokens = (text: string): string[] => text.match(TOKEN) ?? [];
  const parts = diffArrays(tokens(before.slice(edit.from, edit.to)), tokens(edit.insert), {
    maxEditLength: MOST_CHANGES,
  });
  if (!parts) return [edit];
  let position = edit.from;
  return parts.flatMap(({ value, added, removed }) => {
    const [from, text] = [position, value.join('')];
    if (!added) position += text.length;
    return added || removed ? { from, to: position, insert: added ? text : '' } : [];
  });
}

/** As `editsBetween`, but word by word around the cursors: one inside a replaced stretch would lose its place. */
export function editsAround(cursors: readonly Range[], before: string, after: string): Edit[] {
  return editsBetween(before, after).flatMap((edit) =>
    cursors.some(({ from, to }) => from <= edit.to && edit.from <= to) ? byWords(before, edit) : edit,
  );
}
