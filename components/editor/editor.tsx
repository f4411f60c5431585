import { Compartment, type Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { useQuery } from '@tanstack/react-query';
import {
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type ReactNode,
  type UIEvent,
} from 'react';
import { useStore } from 'zustand';
import { settingsQuery } from '../api/queries';
import { useVaultIndex } from '../api/vault-index';
import type { NoteDocument } from '../document/note-document';
import { opensWithHeading } from '../note/note-body';
import { NoteTitle } from '../note/note-title';
import { positions } from '../note/position';
import { Warnings } from '../note/warnings';
import { usePreferences } from '../workspace/preferences';
import { useTabs } from '../workspace/tabs';
import { runAction } from './actions';
import { Toolbar } from './controls/toolbar';
import { editorHandle, useSelectedText } from './editor-handle';
import { arrive, createView, insertTemplate, jumpTo, parkView, topLine } from './editor-view';
import { baseExtensions, modeExtensions } from './extensions';
import { LiveProperties } from './live-properties';
import { filesChanged } from './preview/markup';
import { RenderedWidgets } from './preview/rendered-widgets';
import { createRenderedStore, renderedStore } from './preview/widgets';
import { cursorPlace } from './tables/read-table';
import './editor.css';
import './tables/tables.css';

interface Props {
  document: NoteDocument;
  isLive: boolean;
  onScroll?: (topLine: number) => void;
}

const mode = new Compartment();

/** Loaded only for those who use them. */
function useVimKeys(): Extension | undefined {
  const enabled = usePreferences((preferences) => preferences.vimKeys);
  const queryFn = async (): Promise<Extension> => (await import('./vim-keys')).vimKeys;
  const { data } = useQuery({
    queryKey: ['vim'],
    queryFn,
    enabled,
    gcTime: Infinity,
    structuralSharing: false,
  });
  return enabled ? data : undefined;
}

export function Editor({ document, isLive, onScroll }: Props): ReactNode {
  const path = useStore(document.store, (state) => state.path);
  const warnings = useStore(document.store, (state) => state.note?.warnings);
  const spellcheck = usePreferences((preferences) => preferences.spellcheck);
  const vim = useVimKeys();
  const settings = useQuery(settingsQuery).data?.editor;
  const arrival = useTabs((state) => state.arrival);
  const jump = useTabs((state) => state.jump);
  const index = useVaultIndex();
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const [widgets] = useState(createRenderedStore);
  // Decided once, so the text does not jump when a heading is typed.
  const [hasOwnTitle] = useState(() => opensWithHeading(document.state.text));
  const modeSetUp = useMemo(
    () => [modeExtensions({ isLive, spellcheck, hasVimKeys: vim !== undefined, settings }), vim ?? []],
    [isLive, spellcheck, vim, settings],
  );
  const currentMode = useEffectEvent(() => modeSetUp);

  useLayoutEffect(() => {
    if (!host.current) return;
    const extensions = [baseExtensions(document), renderedStore.of(widgets), mode.of(currentMode())];
    const created = createView(document, host.current, extensions);
    view.current = created;
    editorHandle.current = {
      focus: () => created.focus(),
      hasFocus: () => created.contentDOM === window.document.activeElement,
      isInTable: () => cursorPlace(created.state) !== undefined,
      run(command) {
        created.focus();
        return runAction(created, command);
      },
      insertTemplate: (text) => insertTemplate(created, text),
    };
    return () => {
      editorHandle.current = undefined;
      useSelectedText.setState('', true);
      parkView(document, created);
    };
  }, [document, widgets]);

  useEffect(() => {
    const { current } = view;
    if (!current || mode.get(current.state) === modeSetUp) return;
    current.dispatch({ effects: mode.reconfigure(modeSetUp) });
    // The cursor may be in text that the new mode hides. As after a click, it then moves out.
    current.dispatch({ selection: current.state.selection, userEvent: 'select.pointer' });
  }, [modeSetUp]);

  useEffect(() => {
    // Do not take the focus from a text field, or from someone who moves through the tree or the tabs by keys.
    if (
      !window.document.activeElement?.closest(
        'input, [data-properties], [role="tree"], [role="tab"]:focus-visible',
      )
    )
      view.current?.focus();
  }, [isLive]);

  // Before the browser handles another key, which would otherwise overtake the held ones.
  useLayoutEffect(() => {
    if (arrival && view.current) arrive(view.current, arrival);
  }, [arrival]);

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
        {isLive && <LiveProperties document={document} />}
        <div ref={host} data-note={path} />
        <RenderedWidgets store={widgets} path={path} />
      </article>
      <Toolbar view={view} />
    </div>
  );
}
