import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Warning } from '@/lib/shapes/notes';

export function Warnings({ warnings }: { warnings: Warning[] }): ReactNode {
  return warnings.map(({ message }) => (
    <p key={message} role="note" className="mb-4 flex gap-2.5 rounded-lg bg-caution px-3.5 py-2.5 text-ui">
      <TriangleAlert className="mt-0.5 text-warning" />
      <span className="min-w-0 wrap-anywhere">{message}</span>
    </p>
  ));
}
