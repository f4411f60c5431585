import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import {
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { createPortal } from 'react-dom';
import { renderNote } from '@/lib/markdown/render/render-note';
import { settingsQuery } from '../api/queries';
import { useVaultIndex } from '../api/vault-index';
import { IslandView } from './island-view';
import type { Island } from './islands';
import { patchBlocks } from './patch-blocks';
import { sanitise } from './sanitise';

interface Props {
  text: string;
  /** The note that the text belongs to, from which its links resolve. */
  path: string;
  inline?: boolean;
  /** Without it, the tasks are for reading only. */
  onToggleTask?: (line: number) => void;
  onShown?: (root: HTMLElement) => void;
}

/** The one way that a note's text becomes HTML on the page. */
export function Markdown({ text, path, inline, onToggleTask, onShown }: Props): ReactNode {
  const resolve = useVaultIndex()?.resolve;
  const strictLineBreaks = useQuery(settingsQuery).data?.strict_line_breaks;
  const html = useMemo(
    () => resolve && renderNote(text, { path, resolve, strictLineBreaks }),
    [text, path, resolve, strictLineBreaks],
  );
  const root = useRef<HTMLDivElement>(null);
  const [islands, setIslands] = useState<Island[]>([]);
  const findFile = useEffectEvent((target: string) => resolve?.(target, path));
  const shown = useEffectEvent((element: HTMLElement) => onShown?.(element));

  useLayoutEffect(() => {
    if (!root.current || html === undefined) return;
    setIslands(patchBlocks(root.current, sanitise(html), findFile));
  }, [html]);

  // Runs once the islands are filled, so that whoever scrolls sees their heights.
  useLayoutEffect(() => {
    if (root.current?.firstChild) shown(root.current);
  }, [islands]);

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
      {islands.map(({ id, host, content }) => createPortal(<IslandView content={content} />, host, id))}
    </>
  );
}
