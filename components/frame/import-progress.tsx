import type { ReactNode } from 'react';
import { useImport } from '../files/import';

export function ImportProgress(): ReactNode {
  const { running } = useImport();
  if (!running) return null;
  const percent = Math.round((100 * running.done) / Math.max(1, running.total));
  return (
    <div aria-live="off" className="floating px-3.5 py-3">
      <p className="flex justify-between gap-3">
        <span className="truncate">{running.label}</span>
        <span className="text-muted tabular-nums">{percent}%</span>
      </p>
      <div
        role="progressbar"
        aria-label="Import"
        aria-valuenow={percent}
        className="mt-2 h-1.5 overflow-hidden rounded-full bg-hover"
      >
        <div className="h-full bg-accent transition-[width]" style={{ width: `${percent}%` }} />
      </div>
    </div>
  );
}
