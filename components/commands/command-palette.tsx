import { useState, type ReactNode } from 'react';
import { availableCommands } from './commands';
import { ListPicker } from './picker';

export function CommandPalette(): ReactNode {
  const [choices] = useState(() => availableCommands().map((command) => ({ ...command, id: command.label })));
  return <ListPicker title="Run a command" choices={choices} empty="No command matches." />;
}
