import { BookOpen, Code, Columns2, PenLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { hintFor } from '../commands/hotkeys';
import { IconButton } from '../ui/button';
import { setMode, type Mode } from '../workspace/tabs';

const MODES = [
  { mode: 'read', label: 'Read', icon: BookOpen, command: 'toggle-editing' },
  { mode: 'live', label: 'Edit', icon: PenLine, command: 'toggle-editing' },
  { mode: 'source', label: 'Source', icon: Code, command: 'source' },
  { mode: 'split', label: 'Side by side', icon: Columns2, command: 'side-by-side' },
] as const;

export function ModeSwitch({ current }: { current: Mode }): ReactNode {
  return (
    <div role="group" aria-label="Mode" className="flex gap-0.5">
      {MODES.map(({ mode, label, icon, command }) => (
        <IconButton
          key={mode}
          icon={icon}
          label={label}
          hint={hintFor(command)}
          aria-pressed={mode === current}
          className={mode === 'split' ? '@max-md:hidden' : undefined}
          onClick={() => setMode(mode)}
        />
      ))}
    </div>
  );
}
