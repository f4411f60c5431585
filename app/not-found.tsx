import type { ReactNode } from 'react';
import { NoticePage } from '@/components/ui/notice-page';

export default function NotFound(): ReactNode {
  return (
    <NoticePage title="There is no such page">
      <p className="text-muted">Check the address. A note’s starts with /notes/.</p>
      <a href="/" className="font-medium text-accent underline">
        Go to your notes
      </a>
    </NoticePage>
  );
}
