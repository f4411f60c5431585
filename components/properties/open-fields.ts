/** For each property field on screen, the function that writes what was typed in it to the note. */
export const openFields = new Set<() => unknown>();

export function commitFields(): void {
  for (const commit of [...openFields]) commit();
}
