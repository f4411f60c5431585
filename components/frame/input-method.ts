/** Safari ends the composition before it sends the key, which then differs only by this code. */
const TAKEN_BY_INPUT_METHOD = 229;

/** An input method's keys choose and confirm its text. Run while capturing, this hides them from the whole app. */
export function hideInputMethodKey(event: KeyboardEvent): void {
  if (!/^(?:Enter|Escape|Tab|Arrow\w+)$/.test(event.key)) return;
  // Android's keyboards compose every word, and the editor needs the real Enter that ends one.
  const isInEditor = event.target instanceof HTMLElement && event.target.isContentEditable;
  if (event.keyCode !== TAKEN_BY_INPUT_METHOD && (!event.isComposing || isInEditor)) return;
  event.stopImmediatePropagation();
  // Otherwise the browser could still submit the field's form.
  if (event.key === 'Enter' && !isInEditor) event.preventDefault();
}
