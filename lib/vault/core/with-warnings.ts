import type { Warning, Written } from '../../shapes/notes';

/** Adds to an answer's warnings. An answer that has none stays without the member. */
export function withWarnings<Answer extends Written>(answer: Answer, more: readonly Warning[] = []): Answer {
  return more.length > 0 ? { ...answer, warnings: [...(answer.warnings ?? []), ...more] } : answer;
}
