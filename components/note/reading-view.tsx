import { useEffect, useImperativeHandle, useRef, useState, type ReactNode, type Ref } from 'react';
import { useStore } from 'zustand';
import { toggleTask } from '@/lib/markdown/tasks';
import { markBlocks } from '../agents/mark-blocks';
import { useMarks } from '../agents/marks';
import type { NoteDocument } from '../document/note-document';
import { CodeBlock } from '../markdown/code-block';
import { EmbedTrail, trailStep } from '../markdown/embed-trail';
import { Markdown } from '../markdown/markdown';
import { lineAtTop, scrollToJump, scrollToLine } from '../markdown/scroll-to';
import { NoteProperties } from '../properties/note-properties';
import { Button } from '../ui/button';
import { useAfterPaint } from '../ui/hooks';
import { toggleEditing, useTabs } from '../workspace/tabs';
import { openingOf, opensWithHeading, partsOf } from './note-body';
import { NoteTitle } from './note-title';
import { countLines, positions } from './position';
import { Warnings } from './warnings';

export interface ReadingHandle {
  scrollToLine(line: number): void;
}

interface Props {
  document: NoteDocument;
  text: string;
  /** Set in side-by-side mode, where the editor controls this view's scroll position. */
  follower?: Ref<ReadingHandle>;
}

export function ReadingView({ document, text, follower }: Props): ReactNode {
  const path = useStore(document.store, (state) => state.path);
  const note = useStore(document.store, (state) => state.note);
  const jump = useTabs((state) => state.jump);
  const scroller = useRef<HTMLDivElement>(null);
  const content = useRef<HTMLElement>(null);
  const { head, body, isHeadBroken } = partsOf(text, note?.warnings);
  // A long note shows its first screen at once, unless it is to open further down.
  const opening = openingOf(body);
  const [isDrawn, setDrawn] = useState(
    opening === undefined || jump !== undefined || positions.has(document),
  );
  const isWhole = useAfterPaint(true, isDrawn);

  function showLine(line: number): void {
    if (!content.current || !scroller.current) return;
    scrollToLine(content.current, scroller.current, countLines(body) + 1, line - countLines(head));
  }
  useImperativeHandle(follower, () => ({ scrollToLine: showLine }));

  useEffect(() => {
    if (jump && content.current) scrollToJump(content.current, jump);
  }, [jump]);

  const marks = useMarks(document);
  useEffect(() => {
    if (marks?.text === text && content.current) return markBlocks(content.current, marks, countLines(head));
  }, [marks, text, head, isDrawn]);

  // Take the focus so that the keyboard scrolls the note, unless the user is moving through a list.
  useEffect(() => {
    const { activeElement, body: page } = window.document;
    if (!follower && activeElement === page) scroller.current?.focus({ preventScroll: true });
  }, [follower]);

  function onShown(root: HTMLElement): void {
    if (isWhole) setDrawn(true);
    if (content.current === root || !isWhole || !root.firstChild) return;
    content.current = root;
    const { line = 0, readingTop } = positions.get(document) ?? {};
    if (jump) scrollToJump(root, jump);
    else if (readingTop !== undefined && !follower) scroller.current?.scrollTo({ top: readingTop });
    else if (line > 0) showLine(line);
  }

  function rememberPosition(): void {
    if (follower || !content.current || !scroller.current) return;
    const line = lineAtTop(content.current, scroller.current, countLines(body) + 1);
    const readingTop = scroller.current.scrollTop;
    positions.set(document, { line: line === undefined ? 0 : line + countLines(head), readingTop });
  }

  function onToggleTask(line: number): void {
    const now = partsOf(document.state.text, note?.warnings);
    document.edit(now.head + toggleTask(now.body, line));
    void document.save();
  }

  const Page = follower ? 'div' : 'article';
  return (
    <div ref={scroller} tabIndex={0} className="note-scroller" onScroll={rememberPosition}>
      <Page className="note-page" aria-busy={!isDrawn}>
        {!follower && <NoteTitle path={path} hidden={opensWithHeading(text)} />}
        <Warnings warnings={note?.warnings ?? []} />
        {isHeadBroken && <CodeBlock code={head.trimEnd()} language="" />}
        <NoteProperties document={document} head={isHeadBroken ? '' : head} />
        <EmbedTrail value={[trailStep(path)]}>
          <Markdown
            text={isWhole ? body : (opening ?? body)}
            path={path}
            isGradual={isWhole && !isDrawn}
            onToggleTask={onToggleTask}
            onShown={onShown}
          />
        </EmbedTrail>
        {!body.trim() && !follower && (
          <p className="flex items-center gap-3 text-ui text-muted">
            This note has no text yet. <Button onClick={toggleEditing}>Start writing</Button>
          </p>
        )}
      </Page>
    </div>
  );
}
