import { Plus, RotateCcw, X } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { COMMANDS, type Command } from '../commands/commands';
import { canBeHotkey, keysOf } from '../commands/hotkeys';
import { keyLabel, keysPressed } from '../commands/keys';
import { Button, IconButton } from '../ui/button';
import { toast } from '../ui/toasts';
import { prefer, usePreferences } from '../workspace/preferences';
import { Section } from './section';

const MOST_HOTKEYS = 4;
const CLIPBOARD_AND_UNDO = /^Mod\+(?:Shift\+)?[ACVXZ]$/;

/** A combination runs one command, so any other that has it gives it up. */
function assign(command: Command, wanted: string[]): void {
  const hotkeys = { ...usePreferences.getState().hotkeys, [command.id]: wanted };
  for (const other of COMMANDS) {
    const kept = keysOf(other).filter((keys) => !wanted.includes(keys));
    if (other === command || kept.length === keysOf(other).length) continue;
    hotkeys[other.id] = kept;
    toast(`That hotkey no longer runs “${other.label}”.`);
  }
  prefer({ hotkeys });
}

function Recorder({ command, onDone }: { command: Command; onDone: () => void }): ReactNode {
  const [advice, setAdvice] = useState('Press the keys…');
  function onKeyDown(event: KeyboardEvent): void {
    if (/^(?:Control|Shift|Alt|Meta|Tab)$/.test(event.key)) return;
    event.preventDefault();
    if (event.key === 'Escape') return onDone();
    const keys = canBeHotkey(event.nativeEvent) ? keysPressed(event) : undefined;
    if (!keys)
      return setAdvice(`Hold ${keyLabel('Mod')} or ${keyLabel('Alt+X').slice(0, -1).replace('+', '')} too…`);
    if (CLIPBOARD_AND_UNDO.test(keys)) return setAdvice(`${keyLabel(keys)} is the system’s. Try another…`);
    assign(command, [...new Set([...keysOf(command), keys])]);
    onDone();
  }
  return (
    <input
      autoFocus
      readOnly
      aria-label={`New hotkey for ${command.label}`}
      value={advice}
      className="field w-56 max-w-full"
      onKeyDown={onKeyDown}
      onBlur={onDone}
    />
  );
}

function HotkeyRow({ command }: { command: Command }): ReactNode {
  const [isRecording, setRecording] = useState(false);
  const { label } = command;
  const [current, usual] = [keysOf(command), command.keys ? [command.keys] : []];
  return (
    <li className="flex min-h-10 flex-wrap items-center gap-x-1.5 px-4 py-1">
      <span className="mr-auto">{label}</span>
      {current.map((keys) => (
        <span key={keys} className="flex items-center">
          <kbd>{keyLabel(keys)}</kbd>
          <IconButton
            icon={X}
            label={`Remove ${keyLabel(keys)} from ${label}`}
            onClick={() =>
              assign(
                command,
                current.filter((each) => each !== keys),
              )
            }
          />
        </span>
      ))}
      {String(current) !== String(usual) && (
        <IconButton
          icon={RotateCcw}
          label={`Restore the default hotkey for ${label}`}
          onClick={() => assign(command, usual)}
        />
      )}
      {isRecording && <Recorder command={command} onDone={() => setRecording(false)} />}
      <IconButton
        icon={Plus}
        label={`Add a hotkey for ${label}`}
        disabled={current.length >= MOST_HOTKEYS}
        onClick={() => setRecording(true)}
      />
    </li>
  );
}

export function HotkeySettings(): ReactNode {
  usePreferences((preferences) => preferences.hotkeys);
  const [filter, setFilter] = useState('');
  const [isOpen, setOpen] = useState(false);
  const textOf = (command: Command): string =>
    [command.label, ...keysOf(command).map((keys) => keyLabel(keys))].join(' ').toLowerCase();
  const shown = COMMANDS.filter((command) => textOf(command).includes(filter.trim().toLowerCase()));
  return (
    <Section
      title="Hotkeys"
      text="Kept in this browser, which reserves a few keys for itself, such as those for its tabs."
    >
      <div className="flex gap-2 p-3">
        <input
          type="search"
          aria-label="Filter commands"
          placeholder="Filter by name or keys"
          maxLength={100}
          value={filter}
          className="field h-8 min-w-0 flex-1"
          onChange={({ target }) => setFilter(target.value)}
        />
        {!isOpen && <Button onClick={() => setOpen(true)}>Show all hotkeys</Button>}
      </div>
      {(isOpen || filter !== '') && (
        <ul className="max-h-80 overflow-y-auto py-1">
          {shown.map((command) => (
            <HotkeyRow key={command.id} command={command} />
          ))}
          {shown.length === 0 && <li className="px-4 py-2 text-muted">No command matches.</li>}
        </ul>
      )}
    </Section>
  );
}
