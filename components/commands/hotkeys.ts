import { editorHandle } from '../editor/editor-handle';
import { usePreferences } from '../workspace/preferences';
import { COMMANDS, type Command } from './commands';
import { keyLabel, matchesKeys } from './keys';

/** A command's hotkeys: those chosen in Settings, or else its default. */
export function keysOf({ id, keys }: Command): string[] {
  return usePreferences.getState().hotkeys[id] ?? (keys ? [keys] : []);
}

/** The hotkey to show beside a button that runs a command. */
export function hintFor(id: string): string | undefined {
  const [keys] = COMMANDS.filter((command) => command.id === id).flatMap(keysOf);
  return keys && keyLabel(keys);
}

/** Without a modifier, a key types or moves. */
export function canBeHotkey({ ctrlKey, metaKey, altKey, key }: KeyboardEvent): boolean {
  return ctrlKey || metaKey || altKey || /^F\d+$/.test(key);
}

/** Runs the command that a key press is bound to, and returns whether there was one that applied. */
export function runHotkey(event: KeyboardEvent): boolean {
  if (event.defaultPrevented || !canBeHotkey(event)) return false;
  const command = COMMANDS.find(
    (each) => keysOf(each).some((keys) => matchesKeys(event, keys)) && (each.when?.() ?? true),
  );
  if (!command || (command.editsText && !editorHandle.current?.hasFocus())) return false;
  const isDone = command.run() !== false || !command.editsText;
  if (isDone) event.preventDefault();
  return isDone;
}
