const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdcf\ufdf0-\ufdff\ufe70-\ufefc]/;
/**
 * Markup at the start of a line whose letters must not decide its direction: a checkbox, a callout's type, an
 * HTML tag.
 */
const LETTERED_MARKS = /^(?:[\s>#*+\d.)-]|\[[^[\]]\]|\[[!^][^[\]]{0,100}\]|<[^<>]{1,200}>){0,100}/;

export type Direction = 'ltr' | 'rtl';

export function hasRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/** The direction of a text's first letter. */
export function directionOf(text: string): Direction | undefined {
  const letter = /\p{L}/u.exec(text)?.[0];
  return letter === undefined ? undefined : hasRightToLeft(letter) ? 'rtl' : 'ltr';
}

/** The direction in which a line of Markdown reads once it is drawn. */
export function directionOfLine(line: string): Direction | undefined {
  return directionOf(line.replace(LETTERED_MARKS, '').replace(/\[\[[^[\]|]{1,500}\||\$[^$]{1,500}\$/g, ''));
}
