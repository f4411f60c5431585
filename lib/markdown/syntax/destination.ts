/** The `(destination)` of a Markdown link. */

export interface Destination {
  target: string;
  anchor?: string;
}

/** Takes a destination whose backslashes and entities are resolved. `undefined` if it leaves the vault. */
export function internalDestination(url: string): Destination | undefined {
  if (/^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(url)) return undefined;
  const hash = url.indexOf('#');
  const target = percentDecode(hash < 0 ? url : url.slice(0, hash));
  const anchor = hash < 0 ? '' : percentDecode(url.slice(hash + 1)).trim();
  return target || anchor ? { target, anchor: anchor || undefined } : undefined;
}

/** A `%` that starts no valid sequence stands for itself, as in `100%.md`. */
function percentDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2}){1,4096}/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run.replaceAll('%20', ' ');
    }
  });
}

/** Encodes only what Markdown, a table or a URL would misread, so other scripts stay legible. */
export function encodeDestination(path: string, keepSpaces = false): string {
  return path.replace(/[\s%#?()<>[\]|\\"`^:$]|&(?=#?\w+;)/g, (character) => {
    if (character === ' ' && keepSpaces) return character;
    return character === '(' || character === ')'
      ? `%${character.charCodeAt(0).toString(16)}`
      : encodeURIComponent(character);
  });
}
