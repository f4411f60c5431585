/**
 * Combinations are written like `Mod+Shift+F`. `Mod` is Ctrl, or Cmd on a Mac. `Alt` stands in for
 * the keys that browsers keep (Mod+N, T, W); on a Mac it is Ctrl+Option, as Option alone types letters.
 */

type Press = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const MAC_SYMBOLS: Record<string, string> = { Mod: '⌘', Alt: '⌃⌥', Shift: '⇧', Enter: '↩' };
const PUNCTUATION: Record<string, string> = {
  BracketLeft: '[',
  BracketRight: ']',
  Comma: ',',
  Semicolon: ';',
};

function onMac(): boolean {
  return /Mac|iPhone|iPad/.test(navigator.userAgent);
}

export function keyLabel(keys: string, isMac = onMac()): string {
  if (!isMac) return keys.replace('Mod', 'Ctrl');
  return keys
    .split('+')
    .map((part) => MAC_SYMBOLS[part] ?? part)
    .join('');
}

export function matchesKeys(press: Press, keys: string, isMac = onMac()): boolean {
  const parts = keys.split('+');
  const [mod, alt] = [parts.includes('Mod'), parts.includes('Alt')];
  // With Option held, or a non-Latin layout, `key` is not the letter in the shortcut, so use the physical key.
  const isLatin = /^[ -~]+$/.test(press.key) && press.key !== 'Dead';
  const key = isLatin ? press.key : (PUNCTUATION[press.code] ?? press.code.replace(/^Key|^Digit/, ''));
  return (
    key.toLowerCase() === parts.at(-1)?.toLowerCase() &&
    press.shiftKey === parts.includes('Shift') &&
    press.altKey === alt &&
    press.metaKey === (isMac && mod) &&
    press.ctrlKey === (isMac ? alt : mod)
  );
}
