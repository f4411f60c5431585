import type { LucideIcon } from 'lucide-react';
import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { ErrorBoundary } from '../ui/error-boundary';

export interface PaneTab<Name> {
  name: Name;
  label: string;
  icon: LucideIcon;
}

interface Props<Name> {
  label: string;
  tabs: PaneTab<Name>[];
  current: Name;
  onChange: (name: Name) => void;
  actions?: ReactNode;
  children: ReactNode;
}

/** A side pane: a row of icons above the view that is chosen. */
export function PaneTabs<Name extends string>({
  label,
  tabs,
  current,
  onChange,
  actions,
  children,
}: Props<Name>): ReactNode {
  return (
    <Tabs.Root
      value={current}
      onValueChange={(name) => onChange(name as Name)}
      className="flex min-h-0 flex-1 flex-col"
    >
      <div className="flex h-10 shrink-0 items-center justify-between border-b border-line px-2">
        <Tabs.List aria-label={label} className="flex gap-0.5">
          {tabs.map(({ name, label: title, icon: Icon }) => (
            <Tabs.Trigger key={name} value={name} aria-label={title} title={title} className="icon-button">
              <Icon />
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        <div className="flex gap-0.5">{actions}</div>
      </div>
      <Tabs.Content
        key={current}
        value={current}
        tabIndex={-1}
        className="flex min-h-0 flex-1 flex-col outline-none"
      >
        <ErrorBoundary>{children}</ErrorBoundary>
      </Tabs.Content>
    </Tabs.Root>
  );
}
