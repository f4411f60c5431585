import { useEffect, useRef, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { failedWith } from '../api/request';
import { useVaultIndex } from '../api/vault-index';
import type { NoteDocument } from '../document/note-document';
import { useAfterPaint, useSettled } from '../ui/hooks';
import { onDemand } from '../ui/on-demand';
import { ErrorState, Loading } from '../ui/states';
import type { Mode } from '../workspace/tabs';
import { FileHeader } from './file-header';
import { MissingNote } from './missing-note';
import { ModeSwitch } from './mode-switch';
import { NoteTrouble } from './note-trouble';
import { ReadingView, type ReadingHandle } from './reading-view';
import { SaveState } from './save-state';
import { WordCount } from './word-count';

const LOADING = (
  <div className="note-page">
    <Loading label="the note" />
  </div>
);
const Editor = onDemand(async () => (await import('../editor/editor')).Editor, LOADING);
const AgentChanges = onDemand(async () => (await import('../agents/agent-changes')).AgentChanges);

interface Props {
  document: NoteDocument;
}

function Reading({ document }: Props): ReactNode {
  return <ReadingView document={document} text={useStore(document.store, (state) => state.text)} />;
}

function SideBySide({ document }: Props): ReactNode {
  const preview = useRef<ReadingHandle>(null);
  const typed = useStore(document.store, (state) => state.text);
  // A long note takes long to draw, so its preview waits for a longer pause.
  const text = useSettled(typed, Math.min(100 + typed.length / 200, 1500));
  return (
    <div className="grid min-h-0 flex-1 grid-rows-2 divide-line max-sm:divide-y sm:grid-cols-2 sm:grid-rows-1 sm:divide-x">
      <Editor document={document} isLive={false} onScroll={(line) => preview.current?.scrollToLine(line)} />
      <section aria-label="Preview" className="flex min-h-0 min-w-0 flex-col">
        <ReadingView document={document} text={text} follower={preview} />
      </section>
    </div>
  );
}

export function NoteView({ document, mode }: Props & { mode: Mode }): ReactNode {
  const path = useStore(document.store, (state) => state.path);
  const isLoaded = useStore(document.store, (state) => state.base !== undefined);
  const error = useStore(document.store, (state) => state.error);
  const hasIncoming = useStore(document.store, (state) => state.incoming.length > 0);
  const hasIndex = useVaultIndex() !== undefined;
  // If the file list has only just arrived, let the tree paint before this note's links are resolved.
  const mayDraw = useAfterPaint(hasIndex, hasIndex);

  useEffect(() => () => void document.save(), [document]);

  if (!isLoaded && failedWith(error, 'not_found')) return <MissingNote document={document} error={error} />;
  if (!isLoaded && error) return <ErrorState error={error} retry={() => document.refresh()} />;

  function content(): ReactNode {
    if (!isLoaded || !mayDraw) return LOADING;
    if (mode === 'read') return <Reading document={document} />;
    if (mode === 'split') return <SideBySide document={document} />;
    return <Editor document={document} isLive={mode === 'live'} />;
  }

  return (
    <>
      <FileHeader path={path}>
        <SaveState document={document} isEditing={isLoaded && mode !== 'read'} />
        <ModeSwitch current={mode} />
      </FileHeader>
      <NoteTrouble document={document} />
      {content()}
      {/* Below the note, so that the text does not move under the pointer when it appears. */}
      {hasIncoming && <AgentChanges document={document} />}
      {isLoaded && <WordCount document={document} />}
    </>
  );
}
