import type { ReactNode } from 'react';

export function Section({
  title,
  text,
  children,
}: {
  title: string;
  text?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <section aria-label={title} className="mb-10">
      <h2 className="text-base font-semibold">{title}</h2>
      {text && <p className="mt-1 text-muted">{text}</p>}
      <div className="mt-3 divide-y divide-line rounded-xl border border-line">{children}</div>
    </section>
  );
}

export function Setting({
  title,
  text,
  children,
}: {
  title: string;
  text?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="flex items-center justify-between gap-4 px-4 py-3">
      <div className="min-w-0 wrap-anywhere">
        <p className="font-medium">{title}</p>
        {text && <p className="text-muted">{text}</p>}
      </div>
      {children}
    </div>
  );
}
