import { Maximize, Minus, MonitorX, Plus } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { Graph } from '@/lib/shapes/finding';
import { IconButton } from '../ui/button';
import { counted } from '../ui/format';
import { useIsDark } from '../ui/hooks';
import { EmptyState } from '../ui/states';
import { Scene, type Emphasis } from './scene';

let supportsWebGl: boolean | undefined;

export function describeGraph({ nodes, edges }: Graph): string {
  return `${counted(nodes.length, 'note')}, ${counted(edges.length, 'link')}`;
}

export function GraphCanvas({ graph, centre, filter }: Emphasis & { graph: Graph }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const scene = useRef<Scene>(null);
  const isDark = useIsDark();

  useEffect(() => {
    if (!container.current) return;
    const created = new Scene(container.current);
    scene.current = created;
    return () => created.destroy();
  }, []);
  useEffect(() => scene.current?.show(graph), [graph]);
  useEffect(() => scene.current?.restyle({ centre, filter }), [centre, filter, isDark]);

  if (!hasWebGl()) {
    return (
      <EmptyState
        icon={MonitorX}
        title="The graph needs WebGL"
        text="Turn on graphics acceleration in your browser’s settings."
      />
    );
  }
  return (
    <div className="relative min-h-0 flex-1">
      <div
        ref={container}
        role="img"
        aria-label={`Graph of ${describeGraph(graph)}`}
        className="absolute inset-0 overflow-hidden"
      />
      <div className="absolute right-2 bottom-2 flex rounded-lg border border-line bg-page p-0.5">
        <IconButton icon={Plus} label="Zoom in" onClick={() => scene.current?.zoom('in')} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => scene.current?.zoom('out')} />
        <IconButton icon={Maximize} label="Fit to view" onClick={() => scene.current?.zoom('fit')} />
      </div>
    </div>
  );
}

function hasWebGl(): boolean {
  return (supportsWebGl ??= document.createElement('canvas').getContext('webgl') !== null);
}
