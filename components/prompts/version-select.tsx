import type { ComponentProps, ReactNode } from 'react';
import type { PromptVersion } from '@/lib/shapes/prompts';

export type VersionChoice = Pick<PromptVersion, 'version' | 'labels' | 'arguments'>;

interface Props extends Omit<ComponentProps<'select'>, 'value' | 'onChange'> {
  versions: VersionChoice[];
  value: number | undefined;
  /** If set, the label of an extra option that selects no version. */
  none?: string;
  onChange: (version: number | undefined) => void;
}

export function VersionSelect({ versions, value, none, onChange, ...props }: Props): ReactNode {
  return (
    <select
      className="field h-8 max-w-full"
      value={value ?? ''}
      onChange={({ target }) => onChange(Number(target.value) || undefined)}
      {...props}
    >
      {none && <option value="">{none}</option>}
      {versions.map(({ version, labels }) => (
        <option key={version} value={version}>
          {[`Version ${version}`, ...labels].join(' · ')}
        </option>
      ))}
    </select>
  );
}
