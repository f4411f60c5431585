import { characterBoundary } from './text';

const MAX_LENGTH = 240;
const SENTENCE_BREAK = /[\r\n]|[.!?]["'”’)]?\s|[。！？]/g;
const BLOCK_MARKS = /^(?:[\s>]|[-*+]\s(?:\[.\]\s)?|\d+[.)]\s|#{1,6}\s)*/;

/** The sentence around a range, on one line, with `…` where it was cut to fit. */
export function contextOf(text: string, from: number, to: number): string {
  const end = characterBoundary(text, Math.min(to, from + MAX_LENGTH));
  const room = MAX_LENGTH - (end - from);

  let before = text.slice(Math.max(0, from - MAX_LENGTH - 1), from);
  const lastBreak = [...before.matchAll(SENTENCE_BREAK)].at(-1);
  if (lastBreak) before = before.slice(lastBreak.index + lastBreak[0].length);
  if (before.length <= MAX_LENGTH) before = before.replace(BLOCK_MARKS, '');

  let after = text.slice(end, end + MAX_LENGTH + 1);
  const [firstBreak] = after.matchAll(SENTENCE_BREAK);
  if (firstBreak) after = after.slice(0, firstBreak.index + firstBreak[0].length).trimEnd();

  const roomBefore = Math.max(Math.floor(room / 2), room - after.length);
  if (before.length > roomBefore) {
    before = `…${before.slice(characterBoundary(before, before.length - roomBefore)).replace(/^\S{0,20}\s/, '')}`;
  }
  const roomAfter = Math.max(0, room - before.length);
  if (after.length > roomAfter) {
    after = `${after.slice(0, characterBoundary(after, roomAfter)).replace(/\s\S{0,20}$/, '')}…`;
  }
  return (before + text.slice(from, end) + after).replace(/\s+/g, ' ').trim();
}
