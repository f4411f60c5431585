import type { ReactNode } from 'react';
import { Highlighted } from '../ui/highlighted';
import { readableSentence } from './sentence';

interface Props {
  sentence: string;
  /** Picks the links to highlight. */
  isTarget?: (target: string) => boolean;
  /** Plain text to highlight, as an alternative to `isTarget`. */
  words?: string;
}

export function ContextText({ sentence, isTarget = () => false, words }: Props): ReactNode {
  const { text, spans } = readableSentence(sentence, isTarget);
  const at = words ? text.indexOf(words) : -1;
  return (
    <span className="result-text">
      <Highlighted text={text} spans={words && at >= 0 ? [{ from: at, to: at + words.length }] : spans} />
    </span>
  );
}
