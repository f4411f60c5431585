import { CircleAlert, CloudOff, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { failedWith, messageOf } from '../api/request';
import { Button } from './button';

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  text?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, text, children }: EmptyStateProps): ReactNode {
  return (
    <div className="m-auto flex max-w-md flex-col items-center gap-1.5 px-6 py-10 text-center text-balance">
      <span className="mb-1.5 grid size-10 place-items-center rounded-full bg-hover text-muted">
        <Icon className="size-5" />
      </span>
      <p className="font-medium wrap-anywhere">{title}</p>
      {text && <p className="text-muted wrap-anywhere">{text}</p>}
      {children && <div className="mt-2.5 flex flex-wrap justify-center gap-2">{children}</div>}
    </div>
  );
}

export function ErrorState({ error, retry }: { error: unknown; retry: () => unknown }): ReactNode {
  const isOffline = failedWith(error, 'offline');
  return (
    <div role="alert" className="m-auto">
      <EmptyState
        icon={isOffline ? CloudOff : CircleAlert}
        title={isOffline ? 'No connection' : 'This could not be loaded'}
        text={messageOf(error)}
      >
        <Button onClick={() => retry()}>Try again</Button>
      </EmptyState>
    </div>
  );
}

const LINE_WIDTHS = ['w-2/5', 'w-11/12', 'w-4/5', 'w-5/6', 'w-3/5'];

/** Fades in after a delay, so that a fast response shows no flash of grey. */
export function Loading({ label }: { label: string }): ReactNode {
  return (
    <div
      role="status"
      aria-label={`Loading ${label}`}
      className="flex w-full animate-appear flex-col gap-3.5 p-4"
    >
      {LINE_WIDTHS.map((width) => (
        <div key={width} className={`h-3 rounded-full bg-hover motion-safe:animate-pulse ${width}`} />
      ))}
    </div>
  );
}

/** Shows a query's loading or error state until it has data. */
export function Pending({
  query,
  label,
}: {
  query: { error: unknown; refetch: () => unknown };
  label: string;
}): ReactNode {
  return query.error ? <ErrorState error={query.error} retry={query.refetch} /> : <Loading label={label} />;
}
