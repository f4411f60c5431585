import type { ReactNode } from 'react';
import { DiagramService } from '@/components/markdown/diagram-service';

export default function DiagramPage(): ReactNode {
  return <DiagramService />;
}
