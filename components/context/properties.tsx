import { Plus, X } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { splitFrontmatter } from '@/lib/markdown/frontmatter';
import { readProperties, setProperties } from '@/lib/markdown/properties';
import { messageOf } from '../api/request';
import { documentFor } from '../document/documents';
import { Warnings } from '../note/warnings';
import { Button, IconButton } from '../ui/button';
import { formatTime } from '../ui/format';
import { NameInput } from '../ui/name-input';
import { Loading } from '../ui/states';
import { toast } from '../ui/toasts';
import { usePanes } from '../workspace/panes';
import { PropertyField } from './property-field';

/** Changes go into the open note's text, so they are saved, merged and kept like typing. */
export function Properties({ path }: { path: string }): ReactNode {
  const document = documentFor(path);
  const head = useStore(document.store, ({ text }) => text.slice(0, splitFrontmatter(text).bodyOffset));
  const note = useStore(document.store, (state) => state.note);
  const isAdding = usePanes((panes) => panes.addingProperty);
  const { metadata, warnings } = useMemo(() => readProperties(head), [head]);
  if (!note) return <Loading label="properties" />;

  function set(name: string, value: unknown): void {
    try {
      document.edit(setProperties(document.state.text, { [name]: value }));
      void document.save();
    } catch (error) {
      toast(messageOf(error), { isError: true });
    }
  }

  function add(name: string | undefined): void {
    usePanes.setState({ addingProperty: false });
    if (name && !Object.hasOwn(metadata, name)) set(name, '');
  }

  return (
    <div data-properties className="pane-body">
      <h2 className="pane-heading">Properties</h2>
      <Warnings warnings={warnings} />
      {Object.entries(metadata).map(([name, value]) => (
        <div key={name} role="group" aria-label={name} className="group mb-1.5">
          <div className="flex items-center justify-between pl-2 text-xs text-muted">
            <span className="truncate">{name}</span>
            <IconButton
              icon={X}
              label={`Remove the property ${name}`}
              className="size-6 opacity-0 group-focus-within:opacity-100 group-hover:opacity-100 pointer-coarse:opacity-100"
              onClick={() => set(name, null)}
            />
          </div>
          <PropertyField name={name} value={value} path={path} onChange={(changed) => set(name, changed)} />
        </div>
      ))}
      {isAdding ? (
        <NameInput name="" className="field m-2 shrink-0" onDone={add} />
      ) : (
        <Button
          className="m-2"
          disabled={warnings.length > 0}
          onClick={() => usePanes.setState({ addingProperty: true })}
        >
          <Plus /> Add a property
        </Button>
      )}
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
