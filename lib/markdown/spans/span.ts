/**
 * Some syntax cannot be read one block at a time: a comment or formula may start in one block and end
 * in another, and whether a mark is stray depends on what follows it. `findSpans` decides these once,
 * and the index, the reading view and the editor all parse the text with its decisions written in.
 */
import type { Range } from '../text';

export type Span = Range &
  (
    | /** The inside of a `%%comment%%` that spans lines. */
      { kind: 'comment' }
      /** The inside of a `$$formula$$` that spans lines, within this many quotes. */
    | { kind: 'formula'; quotes: number }
    /** Code whose lines left their list or quote, from the end of its first fence to its last. */
    | { kind: 'loose-code'; lines: string[]; prefix: string }
    /** A `<` at the start of a line that does not open an HTML block. */
    | { kind: 'stray-tag' }
  );

// The parsers are given these in place of a character. Unicode reserves them for such internal use.
export const JOINED_LINE = '\ufdd0';
export const PLAIN_ANGLE = '\ufdd1';
