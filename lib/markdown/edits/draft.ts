import { parseTree, type BodyTree } from '../parse-tree';
import { markdownOffset } from '../sections';
import { lineMeanings, Lines, type LineMeaning } from './line-meanings';

/** A text with what an edit needs to know about it, each part worked out at most once. */
export class Draft {
  readonly lines: Lines;
  readonly body: BodyTree;
  private known?: LineMeaning[];

  constructor(
    readonly text: string,
    readonly bodyOffset = markdownOffset(text),
  ) {
    this.lines = new Lines(text);
    this.body = parseTree(text, bodyOffset);
  }

  get meanings(): LineMeaning[] {
    return (this.known ??= lineMeanings(this.lines, this.body));
  }
}
