import { parseTree, type BodyTree } from '../parse-tree';
import { markdownOffset } from '../sections';
import { lineMeanings, Lines, type LineMeaning } from './line-meanings';

/** A text with its lines and syntax tree, each computed once. */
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
