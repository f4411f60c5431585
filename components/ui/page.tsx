import clsx from 'clsx';
import type { ReactNode } from 'react';

interface PageProps {
  title: string;
  text?: ReactNode;
  actions?: ReactNode;
  /** Shown above the title, such as a back link. */
  above?: ReactNode;
  children: ReactNode;
}

/** A tab that shows something other than a note. */
export function Page({ title, text, actions, above, children }: PageProps): ReactNode {
  return (
    <div className="note-scroller">
      <div className="mx-auto flex max-w-3xl flex-col gap-5 px-4 py-8 sm:px-8">
        <header className="flex flex-wrap items-end justify-between gap-3">
          <div className="min-w-48 flex-1 wrap-anywhere">
            {above && <p className="mb-1">{above}</p>}
            <h1 className="text-2xl font-semibold tracking-tight">{title}</h1>
            {text && <p className="mt-1 text-muted">{text}</p>}
          </div>
          {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
        </header>
        {children}
      </div>
    </div>
  );
}

const TONES = {
  plain: 'bg-hover text-muted',
  good: 'bg-success/10 text-success',
  caution: 'bg-caution text-warning',
  bad: 'bg-danger/10 text-danger',
};
export type Tone = keyof typeof TONES;

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className={clsx('rounded-full px-2 py-px text-xs font-medium whitespace-nowrap', TONES[tone])}>
      {children}
    </span>
  );
}
