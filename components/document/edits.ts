import { diffArrays } from 'diff';

/** Replaces `from` to `to` of some text. The shape is also a CodeMirror change. */
export interface Edit {
  from: number;
  to: number;
  insert: string;
}

const DIFF_TIMEOUT_MS = 250;
const WORD_PART = /[\p{L}\p{N}\p{M}\p{Cs}]/u;

/** The single edit that covers all differences between two texts. */
export function spanningEdit(before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (end < shorter - start && before[before.length - 1 - end] === after[after.length - 1 - end]) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

/** Widens an edit to whole words, so that two changes to one word count as overlapping. */
function wordEdit(before: string, after: string, offset: number): Edit {
  let { from, to } = spanningEdit(before, after);
  const growth = after.length - before.length;
  const isWord = (text: string, at: number): boolean => WORD_PART.test(text[at] ?? '');
  if (isWord(before, from) || isWord(after, from)) while (isWord(before, from - 1)) from--;
  if (isWord(before, to - 1) || isWord(after, to + growth - 1)) while (isWord(before, to)) to++;
  return { from: offset + from, to: offset + to, insert: after.slice(from, to + growth) };
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Edits in order, none overlapping, that turn one text into the other. */
export function editsBetween(before: string, after: string): Edit[] {
  if (before === after) return [];
  const parts = diffArrays(linesOf(before), linesOf(after), { timeout: DIFF_TIMEOUT_MS });
  if (!parts) return [wordEdit(before, after, 0)];

  const edits: Edit[] = [];
  let offset = 0;
  let removed: string[] = [];
  let added: string[] = [];
  function replace(old: string, fresh: string): void {
    if (old !== fresh) edits.push(wordEdit(old, fresh, offset));
    offset += old.length;
  }
  function closeHunk(): void {
    if (removed.length === added.length) removed.forEach((line, index) => replace(line, added[index] ?? ''));
    else replace(removed.join(''), added.join(''));
    removed = [];
    added = [];
  }
  for (const part of parts) {
    if (part.removed) removed = removed.concat(part.value);
    else if (part.added) added = added.concat(part.value);
    else {
      closeHunk();
      offset += part.value.join('').length;
    }
  }
  closeHunk();
  return edits;
}

export function applyEdits(text: string, edits: Edit[], from = 0, to = text.length): string {
  let result = '';
  let position = from;
  for (const edit of edits) {
    result += text.slice(position, edit.from) + edit.insert;
    position = edit.to;
  }
  return result + text.slice(position, to);
}

export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
