import type { MarkdownIt, StateInline } from 'markdown-it';
import { scanCjkMarks } from '../syntax/cjk-marks';

export function cjkEmphasis(md: MarkdownIt): void {
  md.inline.State = class extends md.inline.State {
    override scanDelims(start: number, canSplitWord: boolean): ReturnType<StateInline['scanDelims']> {
      const usual = super.scanDelims(start, canSplitWord);
      const marks = canSplitWord ? scanCjkMarks(this.src, start, start + usual.length) : undefined;
      return marks ? { ...usual, can_open: marks.opens, can_close: marks.closes } : usual;
    }
  };
}
