import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { DiagramService } from '@/components/markdown/diagram-service';

/** This page's policy allows no image from any server, the icon included. */
export const metadata: Metadata = { icons: 'data:,' };

export default function DiagramPage(): ReactNode {
  return <DiagramService />;
}
