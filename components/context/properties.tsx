import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { documentFor } from '../document/documents';
import { Warnings } from '../note/warnings';
import { PropertyEditor } from '../properties/property-editor';
import { formatTime } from '../ui/format';
import { Loading } from '../ui/states';

export function Properties({ path }: { path: string }): ReactNode {
  const document = documentFor(path);
  const note = useStore(document.store, (state) => state.note);
  if (!note) return <Loading label="properties" />;

  return (
    <div className="pane-body">
      <h2 className="pane-heading">Properties</h2>
      <Warnings warnings={note.warnings.filter(({ code }) => code.includes('frontmatter'))} />
      <PropertyEditor document={document} place="pane" />
      <dl className="mx-2 mt-3 grid grid-cols-[auto_1fr] gap-x-4 gap-y-1.5 border-t border-line pt-3 text-xs text-muted [&_dd]:text-right">
        <dt>Created</dt>
        <dd>{formatTime(note.created)}</dd>
        <dt>Updated</dt>
        <dd>{formatTime(note.updated)}</dd>
        <dt>Version</dt>
        <dd>{note.version}</dd>
      </dl>
    </div>
  );
}
