import { Compartment } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import {
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
  type ReactNode,
  type UIEvent,
} from 'react';
import { useStore } from 'zustand';
import { useVaultIndex } from '../api/vault-index';
import type { NoteDocument } from '../document/note-document';
import { opensWithHeading } from '../note/note-body';
import { NoteTitle } from '../note/note-title';
import { positions } from '../note/position';
import { Warnings } from '../note/warnings';
import { usePreferences } from '../workspace/preferences';
import { useTabs } from '../workspace/tabs';
import { editorHandle } from './editor-handle';
import { createView, insertTemplate, jumpTo, parkView, topLine } from './editor-view';
import { baseExtensions, modeExtensions } from './extensions';
import { filesChanged } from './preview/markup';
import { RenderedWidgets } from './preview/rendered-widgets';
import { createRenderedStore, renderedStore } from './preview/widgets';
import './editor.css';

interface Props {
  document: NoteDocument;
  isLive: boolean;
  onScroll?: (topLine: number) => void;
}

const mode = new Compartment();

export function Editor({ document, isLive, onScroll }: Props): ReactNode {
  const path = useStore(document.store, (state) => state.path);
  const warnings = useStore(document.store, (state) => state.note?.warnings);
  const spellcheck = usePreferences((preferences) => preferences.spellcheck);
  const jump = useTabs((state) => state.jump);
  const index = useVaultIndex();
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const [widgets] = useState(createRenderedStore);
  // Decided once, so the text does not jump when a heading is typed.
  const [hasOwnTitle] = useState(() => opensWithHeading(document.state.text));
  const currentMode = useEffectEvent(() => modeExtensions(isLive, spellcheck));

  useLayoutEffect(() => {
    if (!host.current) return;
    const extensions = [baseExtensions(document), renderedStore.of(widgets), mode.of(currentMode())];
    const created = createView(document, host.current, extensions);
    view.current = created;
    editorHandle.current = {
      focus: () => created.focus(),
      insertTemplate: (text) => insertTemplate(created, text),
    };
    return () => {
      editorHandle.current = undefined;
      parkView(document, created);
    };
  }, [document, widgets]);

  useEffect(() => {
    view.current?.dispatch({ effects: mode.reconfigure(modeExtensions(isLive, spellcheck)) });
    // Do not take the focus from a text field, the file tree or the tab strip.
    if (!window.document.activeElement?.closest('input, [role="tree"], [role="tab"]')) view.current?.focus();
  }, [isLive, spellcheck]);

  useEffect(() => view.current?.dispatch({ effects: filesChanged.of(null) }), [index, path]);

  useEffect(() => {
    if (jump && view.current) jumpTo(view.current, jump);
  }, [jump]);

  function rememberPosition({ currentTarget }: UIEvent<HTMLElement>): void {
    const line = view.current ? topLine(view.current, currentTarget) : 0;
    positions.set(document, { line });
    onScroll?.(line);
  }

  return (
    <div className="note-scroller" onScroll={rememberPosition}>
      <article className="note-page is-editing">
        <NoteTitle path={path} hidden={hasOwnTitle} />
        <Warnings warnings={warnings ?? []} />
        <div ref={host} data-note={path} />
        <RenderedWidgets store={widgets} path={path} />
      </article>
    </div>
  );
}
