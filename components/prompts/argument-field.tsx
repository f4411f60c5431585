import type { ReactNode } from 'react';
import type { PromptArgument } from '@/lib/shapes/prompts';

interface Props {
  argument: PromptArgument;
  value: string;
  onChange: (value: string) => void;
}

export function ArgumentField({ argument, value, onChange }: Props): ReactNode {
  const { name, type, description, required } = argument;
  const options = argument.options ?? (type === 'boolean' ? [true, false] : undefined);
  const fallback = String(argument.default ?? (required ? 'Required' : 'Optional'));
  return (
    <label title={description} className="flex min-w-0 flex-col gap-1 font-medium wrap-anywhere">
      {name}
      {options ? (
        <select className="field h-8" value={value} onChange={({ target }) => onChange(target.value)}>
          <option value="">{argument.default === undefined ? fallback : `Default (${fallback})`}</option>
          {options.map((option) => (
            <option key={String(option)}>{String(option)}</option>
          ))}
        </select>
      ) : (
        <textarea
          rows={1}
          aria-label={name}
          placeholder={fallback}
          className="field field-sizing-content h-auto max-h-40 min-h-8 resize-none py-1"
          value={value}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </label>
  );
}
