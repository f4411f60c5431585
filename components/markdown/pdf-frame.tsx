import type { ReactNode } from 'react';
import { nameOf } from '@/lib/markdown/paths';
import { routeTo } from '../api/request';

interface Props {
  path: string;
  page?: string;
  height?: string;
}

/** The path may come from a note's raw HTML, where `..` would lead the frame to another route. */
export function PdfFrame({ path, page, height }: Props): ReactNode {
  if (!/\.pdf$/i.test(path) || path.split('/').includes('..')) return null;
  return (
    <iframe
      title={nameOf(path)}
      src={routeTo('files', path) + (Number(page) ? `#page=${Number(page)}` : '')}
      loading="lazy"
      className="size-full min-h-40"
      style={{ height: Number(height) || undefined }}
    />
  );
}
