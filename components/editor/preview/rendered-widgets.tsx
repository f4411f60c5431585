import { memo, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { useStore } from 'zustand';
import { toggleTask } from '@/lib/markdown/tasks';
import { EmbedTrail, trailStep } from '../../markdown/embed-trail';
import { Markdown } from '../../markdown/markdown';
import { MacroScope } from '../../math/macro-scope';
import type { Rendered, RenderedStore } from './widgets';

const Widget = memo(function Widget({ widget, path }: { widget: Rendered; path: string }): ReactNode {
  const { kind, source, macros, replaceSource } = widget;
  return (
    <MacroScope value={macros}>
      <Markdown
        text={source}
        path={path}
        inline={kind !== 'block'}
        onToggleTask={(line) => replaceSource(toggleTask(source, line))}
      />
    </MacroScope>
  );
});

export function RenderedWidgets({ store, path }: { store: RenderedStore; path: string }): ReactNode {
  const widgets = useStore(store);
  return (
    <EmbedTrail value={[trailStep(path)]}>
      {widgets.map((widget) => createPortal(<Widget widget={widget} path={path} />, widget.host, widget.id))}
    </EmbedTrail>
  );
}
