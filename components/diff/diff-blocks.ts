import { diffWordsWithSpace } from 'diff';

export interface Words {
  text: string;
  isChanged: boolean;
}

export type DiffBlock =
  | { type: 'gap' | 'same' | 'remark'; text: string }
  /** A side is absent where lines were only added or only removed. */
  | { type: 'change'; before?: Words[]; after?: Words[] };

function compareWords(before: string, after: string): DiffBlock {
  const parts = diffWordsWithSpace(before, after, { maxEditLength: 400 });
  const shared =
    parts?.filter(({ added, removed }) => !added && !removed).map(({ value }) => value.trim()) ?? [];
  // If the texts have little in common, mark each as a whole: many scattered word changes are hard to read.
  if (!parts || shared.join('').length < Math.min(before.length, after.length) / 4) {
    return {
      type: 'change',
      before: [{ text: before, isChanged: true }],
      after: [{ text: after, isChanged: true }],
    };
  }
  return {
    type: 'change',
    before: parts
      .filter(({ added }) => !added)
      .map(({ value, removed }) => ({ text: value, isChanged: removed })),
    after: parts
      .filter(({ removed }) => !removed)
      .map(({ value, added }) => ({ text: value, isChanged: added })),
  };
}

/** Parses a unified diff into blocks of text, with the changed words marked. */
export function diffBlocks(diff: string): DiffBlock[] {
  const start = diff.search(/^@@/m);
  const runs: { sign: string; lines: string[] }[] = [];
  for (const line of start < 0 ? [] : diff.slice(start).split('\n')) {
    if (line === '' || line.startsWith('\\ No newline')) continue;
    const sign = line.charAt(0);
    if (runs.at(-1)?.sign !== sign) runs.push({ sign, lines: [] });
    runs.at(-1)?.lines.push(line.slice(1).replace(/\r$/, ''));
  }

  return runs.flatMap(({ sign, lines }, index): DiffBlock | [] => {
    const [text, next] = [lines.join('\n'), runs[index + 1]];
    const whole = [{ text, isChanged: true }];
    if (sign === '@') return index === 0 ? [] : { type: 'gap', text: '' };
    if (sign === '-')
      return next?.sign === '+'
        ? compareWords(text, next.lines.join('\n'))
        : { type: 'change', before: whole };
    if (sign === '+') return runs[index - 1]?.sign === '-' ? [] : { type: 'change', after: whole };
    return { type: sign === ' ' ? 'same' : 'remark', text };
  });
}
