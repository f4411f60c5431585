/** A heading hidden by a stray mark does not end the section above it, so replacing that section would delete it. */
import type { SyntaxNodeRef } from '@lezer/common';
import { abbreviate, lineStartAt, type Range } from '../text';
import { refusal } from './check-edit';
import type { Draft } from './draft';

/** In these a line that starts with `#` is source code. */
const VERBATIM_HTML = /^\s*<(?:pre|script|style|textarea)\b/i;

/** Refuses if the old text of a section of this level hides a heading that the new text lacks. */
export function assertNoHiddenHeading(note: Draft, old: Range, level: number, typed: string): void {
  const kept = new Set(typed.split('\n').map((line) => line.trimEnd()));
  const lostIn = ({ from, to }: Range, deepest: number): string | undefined =>
    note.text
      .slice(from, to)
      .match(new RegExp(`^#{1,${deepest}} .*\\S`, 'gm'))
      ?.find((heading) => !kept.has(heading));

  note.body.tree.iterate({
    ...old,
    enter(node) {
      if (node.from < old.from || node.from >= old.to) return;
      const isFence = isUnclosedFence(node);
      const mark = isFence ? undefined : hidingMark(note.text, node);
      const lost = (isFence || mark) && lostIn(node, isFence ? 6 : level);
      if (!lost) return;
      const [line, heading] = [note.lines.at(node.from) + 1, abbreviate(lost, 60)];
      throw refusal(
        mark
          ? `The ${mark.name} at line ${line} hides the heading "${heading}", so this section would take that one with it. ${mark.remedy}`
          : `The code fence at line ${line} is never closed, so this section would take "${heading}" and the rest of the note with it. Close the fence first.`,
      );
    },
  });
}

function isUnclosedFence(ref: SyntaxNodeRef): boolean {
  if (ref.name !== 'FencedCode') return false;
  return ref.node.parent?.type.isTop === true && ref.node.getChildren('CodeMark').length < 2;
}

function hidingMark(
  text: string,
  { name, from, to }: SyntaxNodeRef,
): { name: string; remedy: string } | undefined {
  if (name === 'HTMLBlock' && !VERBATIM_HTML.test(text.slice(from, to)))
    return { name: 'HTML', remedy: 'Put a blank line above the heading first.' };
  // A comment that starts a line hides headings on purpose. One in a sentence may be a stray `100%%`.
  if (name === 'NoteComment' && lineStartAt(text, from) < from)
    return { name: '%%', remedy: 'Close or remove that comment first.' };
  return undefined;
}
