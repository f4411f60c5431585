const words = (text: string): string[] => text.trim().split(/\s+/);

/** What the reading view draws: no forms, styles, SVG or landmarks. */
export const RENDERED_TAGS: readonly string[] = words(`
  a abbr audio b bdi bdo big blockquote br caption center cite code col colgroup dd del details dfn div dl dt em
  figcaption figure font h1 h2 h3 h4 h5 h6 hr i iframe img input ins kbd li mark ol p pre q rp rt ruby s samp
  section small source span strike strong sub summary sup table tbody td tfoot th thead time tr tt u ul var
  video wbr`);

/** Wrappers that exports and web clippers put around text. The tag is dropped and its content shown. */
const WRAPPER_TAGS = words('address article aside footer header hgroup label main nav nobr picture track');

/** Tags whose content is source code. A block of one shows as code. */
const SOURCE_TAGS = new Set(words('math script style svg textarea'));

const UNDERSTOOD_TAGS = new Set([...RENDERED_TAGS, ...WRAPPER_TAGS]);

/** Any other tag is text, as in `List<String>`. */
export function isUnderstoodTag(name: string): boolean {
  return UNDERSTOOD_TAGS.has(name.toLowerCase());
}

export function isSourceTag(name: string): boolean {
  return SOURCE_TAGS.has(name.toLowerCase());
}
