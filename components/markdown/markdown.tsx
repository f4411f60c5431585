import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import {
  use,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { createPortal } from 'react-dom';
import type { RenderContext } from '@/lib/markdown/render/render-note';
import { settingsQuery } from '../api/queries';
import { useVaultIndex } from '../api/vault-index';
import { MacroScope } from '../math/macro-scope';
import { drawAtOnce, drawGradually, type Drawing } from './draw';
import { IslandView } from './island-view';
import { macroScopes } from './macro-scopes';

interface Props {
  text: string;
  /** The note that the text belongs to, from which its links resolve. */
  path: string;
  inline?: boolean;
  /** Draws new text in steps, so that the page stays responsive. */
  isGradual?: boolean;
  /** If omitted, task checkboxes are read-only. */
  onToggleTask?: (line: number) => void;
  onShown?: (root: HTMLElement) => void;
}

/** Renders a note's Markdown. All note text reaches the page as HTML through this component. */
export function Markdown({ text, path, inline, isGradual, onToggleTask, onShown }: Props): ReactNode {
  const resolve = useVaultIndex()?.resolve;
  const strictLineBreaks = useQuery(settingsQuery).data?.strict_line_breaks;
  const inherited = use(MacroScope);
  const root = useRef<HTMLDivElement>(null);
  const [drawing, setDrawing] = useState<Drawing>({ islands: [], isWhole: false });
  const draw = useEffectEvent((element: HTMLElement, source: string, context: RenderContext) =>
    (isGradual ? drawGradually : drawAtOnce)(element, source, context, setDrawing),
  );
  const scopes = useMemo(() => macroScopes(drawing.islands, inherited), [drawing, inherited]);
  const shown = useEffectEvent((element: HTMLElement) => onShown?.(element));

  useLayoutEffect(() => {
    if (root.current && resolve) return draw(root.current, text, { path, resolve, strictLineBreaks });
  }, [text, path, resolve, strictLineBreaks]);

  // Runs after the islands are filled, so that code that scrolls sees their final heights.
  useLayoutEffect(() => {
    if (drawing.isWhole && root.current) shown(root.current);
  }, [drawing]);

  function onClick(event: MouseEvent): void {
    const box = event.target;
    if (!(box instanceof HTMLInputElement) || box.closest('.note-content') !== root.current) return;
    if (onToggleTask && box.dataset.line) onToggleTask(Number(box.dataset.line));
    else event.preventDefault();
  }

  return (
    <>
      <div
        ref={root}
        data-note={path}
        className={clsx('note-content', inline && 'is-inline')}
        onClick={onClick}
      />
      {drawing.islands.map(({ id, host, content }, index) =>
        createPortal(
          <MacroScope value={scopes[index] ?? inherited}>
            <IslandView content={content} />
          </MacroScope>,
          host,
          id,
        ),
      )}
    </>
  );
}
