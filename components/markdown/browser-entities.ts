/** Replaces the `entities` package and its 20 KB table with the browser's own decoder. See next.config.mjs. */

const REFERENCE = /&(?:#\d+|#x[\da-f]+|[a-z][a-z\d]*);/gi;
let decoder: HTMLTextAreaElement | undefined;

export function decodeHTMLStrict(text: string): string {
  return text.replace(REFERENCE, (reference) => {
    decoder ??= document.createElement('textarea');
    decoder.innerHTML = reference;
    const decoded = decoder.textContent;
    // HTML reads the unknown `&notit;` as `&not` and then `it;`.
    return decoded.length > 1 && decoded.endsWith(';') ? reference : decoded;
  });
}
