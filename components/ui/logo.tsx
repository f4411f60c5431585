import type { ReactNode } from 'react';

/** As a background, so that React does not preload it on pages that never show it. */
export function Logo({ className }: { className: string }): ReactNode {
  return <span className={`block bg-[url(/icon.svg)] bg-contain ${className}`} />;
}
