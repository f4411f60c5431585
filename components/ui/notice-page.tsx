import type { ReactNode } from 'react';
import { Logo } from './logo';

/** A page outside the workspace: signing in, or an error. */
export function NoticePage({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <main className="grid min-h-dvh place-items-center bg-side p-4">
      <title>{`${title} · Tephra`}</title>
      <div className="flex w-full max-w-md min-w-0 flex-col gap-3 rounded-2xl border border-line bg-page p-6 text-sm/relaxed sm:p-8">
        <Logo className="size-11" />
        <h1 className="mt-2 text-xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
        {children}
      </div>
    </main>
  );
}
