/**
 * Combinations are written like `Mod+Shift+F`. `Mod` is Ctrl, or Cmd on a Mac. `Alt` stands in for the keys that
 * browsers keep (Mod+N, T, W); with a character on a Mac it is Ctrl+Option, as Option alone types letters.
 */

type Press = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const SYMBOLS: Record<string, string> = { ArrowUp: '↑', ArrowDown: '↓', ArrowLeft: '←', ArrowRight: '→' };
const MAC_SYMBOLS: Record<string, string> = {
  ...SYMBOLS,
  Mod: '⌘',
  Ctrl: '⌃',
  Alt: '⌥',
  Shift: '⇧',
  Enter: '↩',
};
const PUNCTUATION: Record<string, string> = {
  BracketLeft: '[',
  BracketRight: ']',
  Comma: ',',
  Period: '.',
  Semicolon: ';',
  Slash: '/',
};

function onMac(): boolean {
  return /Mac|iPhone|iPad/.test(navigator.userAgent);
}

export function keyLabel(keys: string, isMac = onMac()): string {
  const parts = keys.split(/\+(?!$)/);
  if (!isMac) return parts.map((part) => SYMBOLS[part] ?? part.replace('Mod', 'Ctrl')).join('+');
  const isCharacter = parts.at(-1)?.length === 1 && !parts.includes('Mod');
  return parts.map((part) => (part === 'Alt' && isCharacter ? '⌃⌥' : (MAC_SYMBOLS[part] ?? part))).join('');
}

/** The combination that a press makes, or nothing if it types a character. */
export function keysPressed(press: Press, isMac = onMac()): string | undefined {
  const { ctrlKey, metaKey, altKey, shiftKey } = press;
  // With Option held, or a non-Latin layout, `key` is not the letter in the shortcut, so use the physical key.
  const isLatin = /^[!-~]+$/.test(press.key) && press.key !== 'Dead';
  const key = isLatin ? press.key : (PUNCTUATION[press.code] ?? press.code.replace(/^Key|^Digit/, ''));
  const needsCtrl = isMac && altKey && !metaKey && key.length === 1;
  // Windows reports AltGr as Ctrl and Alt.
  const isAltGr = !isMac && ctrlKey && altKey && press.key.length === 1 && !/^[a-z\d]$/i.test(press.key);
  if ((needsCtrl && !ctrlKey) || isAltGr || (metaKey && !isMac)) return undefined;
  const held = {
    Mod: isMac ? metaKey : ctrlKey,
    Ctrl: isMac && ctrlKey && !needsCtrl,
    Alt: altKey,
    Shift: shiftKey,
  };
  const modifiers = Object.entries(held).flatMap(([name, isHeld]) => (isHeld ? name : []));
  return [...modifiers, key.length === 1 ? key.toUpperCase() : key].join('+');
}

export function matchesKeys(press: Press, keys: string, isMac = onMac()): boolean {
  const pressed = keysPressed(press, isMac);
  // Some layouts need Shift to type a sign such as the slash.
  return pressed === keys || (/^[!-/:-@[-`{-~]$/.test(press.key) && pressed?.replace('Shift+', '') === keys);
}
