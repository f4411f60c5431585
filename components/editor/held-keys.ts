/** A note takes a moment to open. What is typed meanwhile is held for its editor, and goes nowhere else. */

const PATIENCE_MS = 5000;

let held = '';
let holding: AbortController | undefined;

function hold(event: KeyboardEvent): void {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  // AltGr, which types letters, is reported as Ctrl and Alt together.
  if (event.defaultPrevented || target !== document.body || metaKey || ctrlKey !== altKey) return;
  if (key === 'Backspace') held = held.replace(/.$/su, '');
  else if (key === 'Enter') held += '\n';
  else if ([...key].length === 1) held += key;
  else return;
  event.preventDefault();
}

export function takeHeldKeys(): string {
  const text = held;
  holding?.abort();
  [held, holding] = ['', undefined];
  return text;
}

export function holdKeys(): void {
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  if (holding) return;
  const own = (holding = new AbortController());
  addEventListener('keydown', hold, own);
  setTimeout(() => own === holding && takeHeldKeys(), PATIENCE_MS);
}
