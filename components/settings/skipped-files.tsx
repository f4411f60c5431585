import type { ReactNode } from 'react';
import type { SkippedFile } from '@/lib/shapes/vault';

const SHOWN = 200;

export function SkippedFiles({ title, files }: { title: string; files: SkippedFile[] }): ReactNode {
  if (files.length === 0) return null;
  return (
    <div className="flex min-h-0 flex-col py-3">
      <p className="font-medium">
        {title} ({files.length.toLocaleString('en')})
      </p>
      <ul tabIndex={0} aria-label={title} className="mt-1 max-h-56 overflow-auto">
        {files.slice(0, SHOWN).map(({ path, reason }, index) => (
          <li key={index} className="py-1 wrap-anywhere">
            {path} <span className="block text-xs text-muted">{reason}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}
