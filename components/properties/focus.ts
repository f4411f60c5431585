import type { Part } from './requests';

export const ROW = '[data-property]';

export function rowsIn(root: Element | null): HTMLElement[] {
  return [...(root?.querySelectorAll<HTMLElement>(ROW) ?? [])];
}

export function focusRow(inside: Element): void {
  inside.closest<HTMLElement>(ROW)?.focus();
}

/** Focuses a field of the row that holds an element, or the row if it has no such field. */
export function focusField(
  inside: Element | null | undefined,
  part: Part,
  caret: 'start' | 'end' = 'end',
): HTMLElement | undefined {
  const row = inside?.closest<HTMLElement>(ROW);
  const field = row?.querySelector<HTMLElement>(`[data-part="${part}"]`) ?? undefined;
  (field ?? row)?.focus();
  if (field instanceof HTMLTextAreaElement) {
    const at = caret === 'end' ? field.value.length : 0;
    field.setSelectionRange(at, at);
  }
  return field;
}

/** Enters keys that were held while the fields loaded. A line break is an Enter. */
export function replayKeys(held: string): void {
  for (const text of held.split(/(\n)/).filter(Boolean)) {
    const box = document.activeElement;
    if (!(box instanceof HTMLTextAreaElement)) return;
    if (text === '\n')
      box.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true, cancelable: true }));
    else {
      box.setRangeText(text, box.selectionStart, box.selectionEnd, 'end');
      box.dispatchEvent(new Event('input', { bubbles: true }));
    }
  }
}
