import type { ReactNode } from 'react';

/** A CSS background and not an `<img>`, which React would preload on pages that never show it. */
export function Logo({ className }: { className: string }): ReactNode {
  return <span className={`block bg-[url(/icon.svg)] bg-contain ${className}`} />;
}
