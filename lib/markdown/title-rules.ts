/** Kept separate from `title.ts`, so that a page can use these rules without loading a parser. */

const PICTURE_FILE = '\\.(?:avif|bmp|gif|jpe?g|png|svg|webp)';
const IMAGE = '!\\[[^[\\]]{0,500}\\](?:\\((?:[^()\\n]|\\([^()\\n]*\\)){1,2000}\\)|\\[[^[\\]]{1,200}\\])';

/** One thing that may stand before a note's title: a comment, a picture, or the HTML around one. */
const PREAMBLE = new RegExp(
  `\\s*(?:${[
    '%%[^]*?%%',
    '<!--[^]*?-->',
    `!\\[\\[[^[\\]|#]{1,500}${PICTURE_FILE}(?:[|#][^[\\]]{0,500})?\\]\\]`,
    IMAGE,
    `\\[${IMAGE}\\]\\([^()\\n]{1,2000}\\)`,
    '<\\/?(?:img|picture|source|a|p|div|center|br)(?:\\s[^<>]*)?\\/?>',
  ].join('|')})`,
  'iy',
);

/** What is left of a text after the comments and pictures at its start. */
export function afterPreamble(text: string): string {
  let end = 0;
  for (PREAMBLE.lastIndex = 0; PREAMBLE.test(text);) end = PREAMBLE.lastIndex;
  return text.slice(end).trimStart();
}

export function isOnlyPreamble(text: string): boolean {
  return afterPreamble(text) === '';
}

/** A heading under which the Excalidraw plugin keeps its data. */
export function isPluginHeading(words: string, isDrawing: boolean): boolean {
  return words === 'Excalidraw Data' || words === 'Text Elements' || (isDrawing && words === 'Drawing');
}
