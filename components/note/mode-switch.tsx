import { BookOpen, Code, Columns2, PenLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { keyLabel } from '../commands/keys';
import { IconButton } from '../ui/button';
import { setMode, type Mode } from '../workspace/tabs';

const MODES = [
  { mode: 'read', label: 'Read', icon: BookOpen, keys: 'Mod+E' },
  { mode: 'live', label: 'Edit', icon: PenLine, keys: 'Mod+E' },
  { mode: 'source', label: 'Source', icon: Code, keys: undefined },
  { mode: 'split', label: 'Side by side', icon: Columns2, keys: undefined },
] as const;

export function ModeSwitch({ current }: { current: Mode }): ReactNode {
  return (
    <div role="group" aria-label="Mode" className="flex gap-0.5">
      {MODES.map(({ mode, label, icon, keys }) => (
        <IconButton
          key={mode}
          icon={icon}
          label={label}
          hint={keys && keyLabel(keys)}
          aria-pressed={mode === current}
          className={mode === 'split' ? '@max-md:hidden' : undefined}
          onClick={() => setMode(mode)}
        />
      ))}
    </div>
  );
}
