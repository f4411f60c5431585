import { X, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { IconButton } from './button';

interface Props extends Omit<ComponentProps<'input'>, 'onChange'> {
  icon: LucideIcon;
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function SearchField({ icon: Icon, label, value, onChange, ...props }: Props): ReactNode {
  return (
    <div className="relative min-w-0 flex-1">
      <Icon className="pointer-events-none absolute top-1/2 left-2 size-3.5 -translate-y-1/2 text-muted" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        autoComplete="off"
        spellCheck={false}
        className={`field w-full pl-7 ${value ? 'pr-7' : 'pr-1'}`}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        {...props}
      />
      {value && (
        <IconButton
          icon={X}
          label="Clear"
          className="absolute top-1/2 right-1 size-6 -translate-y-1/2"
          onClick={() => onChange('')}
        />
      )}
    </div>
  );
}
