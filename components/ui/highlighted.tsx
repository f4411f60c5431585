import type { ReactNode } from 'react';

export interface Span {
  from: number;
  to: number;
}

/** Text with the given spans highlighted. The spans must be in order. */
export function Highlighted({ text, spans }: { text: string; spans: readonly Span[] }): ReactNode {
  const parts: ReactNode[] = [];
  let position = 0;
  for (const { from, to } of spans) {
    if (from < position) continue;
    parts.push(text.slice(position, from), <mark key={from}>{text.slice(from, to)}</mark>);
    position = to;
  }
  return [...parts, text.slice(position)];
}
