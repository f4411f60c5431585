'use client';

import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { NoticePage } from '@/components/ui/notice-page';

export default function ErrorPage(): ReactNode {
  return (
    <NoticePage title="Something went wrong">
      <p className="text-muted">Your notes are safe, and unsaved text comes back when you reload.</p>
      <Button look="primary" className="self-start" onClick={() => location.reload()}>
        Reload
      </Button>
    </NoticePage>
  );
}
