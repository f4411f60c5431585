/** Addresses that run script, read this computer's files or reach into the browser. */
const UNSAFE_SCHEMES =
  'javascript|vbscript|livescript|mocha|data|blob|file|filesystem|about|view-source|jar|chrome|chrome-extension|moz-extension|resource';
/** A scheme has at least two letters, since one letter before a colon is a Windows drive. */
const SCHEME = `(?!(?:${UNSAFE_SCHEMES}):)[a-z][a-z\\d+.-]{1,63}:`;

/** An address that a link may have: one with a harmless scheme, or with none. */
export const LINK_ADDRESS = new RegExp(`^(?:${SCHEME}|(?![a-z][a-z\\d+.-]*:))`, 'i');

const EXTERNAL_ADDRESS = new RegExp(`^${SCHEME}`, 'i');

export function isExternalAddress(url: string): boolean {
  return EXTERNAL_ADDRESS.test(url);
}

/** Whether a link starts another app, such as `zotero://…`, which will do whatever its address says. */
export function opensAnotherApp(url: string): boolean {
  return isExternalAddress(url) && !/^(?:https?|mailto|tel):/i.test(url);
}
