import { useState, type ReactNode } from 'react';
import { availableCommands } from './commands';
import { keysOf } from './hotkeys';
import { ListPicker } from './picker';

export function CommandPalette(): ReactNode {
  const [choices] = useState(() =>
    availableCommands().map((command) => ({ ...command, keys: keysOf(command)[0] })),
  );
  return <ListPicker title="Run a command" choices={choices} empty="No command matches." />;
}
