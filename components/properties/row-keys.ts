import type { KeyboardEvent } from 'react';
import { usePreferences } from '../workspace/preferences';
import type { Direction } from './change-note';
import { focusField, ROW, rowsIn } from './focus';

/** What keys can do to the list of properties. Rows are given by position. */
export interface RowActions {
  /** Selects from where the selection began, or else from `from`, to `to`. */
  extend(from: number, to: number): void;
  selectAll(): void;
  unselect(): void;
  /** Removes the selection, or else this row. */
  remove(index: number): void;
  step(direction: Direction, index: number): void;
  add(): void;
  toBody(): void;
}

const VIM: Record<string, string> = {
  j: 'ArrowDown',
  k: 'ArrowUp',
  h: 'ArrowLeft',
  l: 'ArrowRight',
  A: 'ArrowRight',
  i: 'Insert',
  o: 'Add',
};

function chordOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent, isOnRow: boolean): string {
  const isMod = ctrlKey || metaKey;
  const vim = isOnRow && !isMod && !altKey && usePreferences.getState().vimKeys ? VIM[key] : undefined;
  const name = key.length === 1 ? key.toLowerCase() : key;
  return vim ?? `${isMod ? 'Mod+' : ''}${altKey ? 'Alt+' : ''}${shiftKey ? 'Shift+' : ''}${name}`;
}

/** A date's parts use the arrows, and so does text of several lines until the caret is at its edge. */
function keepsArrow(field: HTMLElement, isUp: boolean): boolean {
  if (field instanceof HTMLInputElement) return field.type !== 'checkbox';
  if (!(field instanceof HTMLTextAreaElement)) return false;
  const wraps = field.clientHeight >= 2 * parseFloat(getComputedStyle(field).lineHeight);
  return wraps && field.selectionStart !== (isUp ? 0 : field.value.length);
}

/** Obsidian's keys for properties. Returns whether the key was used. */
export function handleRowKey(event: KeyboardEvent<HTMLElement>, actions: RowActions): boolean {
  const target = event.target as HTMLElement;
  const rows = rowsIn(event.currentTarget);
  const row = target.closest<HTMLElement>(ROW);
  // The button that adds a property counts as one more row.
  const index = row ? rows.indexOf(row) : rows.length;
  const isOnRow = target === row;
  const chord = chordOf(event, isOnRow);

  function move(by: number): void {
    actions.unselect();
    if (index + by >= rows.length) actions.toBody();
    else rows[Math.max(0, index + by)]?.focus();
  }

  function extend(by: number): void {
    if (!rows[index + by]) return;
    rows[index + by]?.focus();
    actions.extend(index, index + by);
  }

  const arrow = (by: number) => (keepsArrow(target, by < 0) ? undefined : () => move(by));
  // While a field holds typed text, undo is the field's own.
  const step = (direction: Direction) =>
    target.dataset.typed ? undefined : () => actions.step(direction, index);
  const anywhere: Record<string, (() => unknown) | undefined> = {
    ArrowUp: arrow(-1),
    ArrowDown: arrow(1),
    'Alt+ArrowDown': actions.toBody,
    Escape: row && !isOnRow ? () => row.focus() : undefined,
    'Mod+z': step('undo'),
    'Mod+Shift+z': step('redo'),
    'Mod+y': step('redo'),
  };
  const onRow: typeof anywhere = {
    Tab: () =>
      rows[index + 1] ? move(1) : event.currentTarget.querySelector<HTMLElement>('.property-add')?.focus(),
    'Shift+Tab': index > 0 ? () => move(-1) : undefined,
    'Shift+ArrowUp': () => extend(-1),
    'Shift+ArrowDown': () => extend(1),
    'Mod+a': actions.selectAll,
    ArrowLeft: () => focusField(row, 'name'),
    ArrowRight: () => focusField(row, 'value'),
    Enter: () => focusField(row, 'value'),
    Insert: () => focusField(row, 'value', 'start'),
    Add: actions.add,
    Escape: row?.dataset.selected ? actions.unselect : undefined,
    'Mod+Backspace': () => actions.remove(index),
    Delete: () => actions.remove(index),
  };
  const run = (isOnRow ? onRow[chord] : undefined) ?? anywhere[chord];
  run?.();
  return run !== undefined;
}
