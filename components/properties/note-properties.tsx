import { useQuery } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { settingsQuery } from '../api/queries';
import type { NoteDocument } from '../document/note-document';
import { CodeBlock } from '../markdown/code-block';
import { onDemand } from '../ui/on-demand';
import { PropertyTable } from './property-table';
import { useFieldRequest } from './requests';

const LOAD_AFTER_MS = 400;
const PropertyEditor = onDemand(async () => (await import('./property-editor')).PropertyEditor);

/** The properties in the reading view. `head` is the frontmatter with its fences. */
export function NoteProperties({ document, head }: { document: NoteDocument; head: string }): ReactNode {
  const path = useStore(document.store, (state) => state.path);
  const metadata = useStore(document.store, (state) => state.note?.metadata);
  const display = useQuery(settingsQuery).data?.editor.properties;
  const request = useFieldRequest((state) => state.request);
  const isLoaded = PropertyEditor.useIsLoaded();
  // A click is lost if its element is replaced between the press and the release.
  const [isPressed, setPressed] = useState(false);

  useEffect(() => {
    const timer = setTimeout(PropertyEditor.preload, request ? 0 : LOAD_AFTER_MS);
    return () => clearTimeout(timer);
  }, [request]);

  if (display === 'hidden') return null;
  if (display === 'source') return head && <CodeBlock code={head.trimEnd()} language="yaml" />;
  if (isLoaded && !isPressed) return <PropertyEditor document={document} place="note" />;
  const release = (): void => setPressed(false);
  return (
    <div onMouseDown={() => setPressed(true)} onClick={release} onMouseLeave={release}>
      <PropertyTable metadata={metadata ?? {}} path={path} />
    </div>
  );
}
