import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import {
  useEffect,
  useId,
  useRef,
  useState,
  type HTMLAttributes,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { wantsNewTab } from '../ui/place-link';
import { useMediaQuery } from '../ui/hooks';
import { moveFor, rowStartingWith } from './navigation';
import type { Row } from './rows';

const INDENT_PX = 14;
const TYPING_PAUSE_MS = 700;

interface Props extends Omit<HTMLAttributes<HTMLDivElement>, 'children' | 'onToggle'> {
  label: string;
  rows: Row[];
  selected?: string;
  /** A row to scroll to once it exists. */
  reveal?: { path: string; focus: boolean };
  onRevealed?: () => void;
  onActivate: (row: Row, newTab: boolean) => void;
  onToggle: (row: Row, isOpen: boolean) => void;
  /** Called for keys that are not navigation keys. Returns whether it handled the key. */
  onRowKey?: (event: KeyboardEvent, row: Row) => boolean;
  rowProps?: (row: Row) => HTMLAttributes<HTMLDivElement>;
  children: (row: Row) => ReactNode;
}

/**
 * An ARIA tree that renders only visible rows. The tree keeps the focus, and `aria-activedescendant` names the
 * row.
 */
export function VirtualTree(props: Props): ReactNode {
  const {
    label,
    rows,
    selected,
    reveal,
    onRevealed,
    onActivate,
    onToggle,
    onRowKey,
    rowProps,
    children,
    className,
    ...rest
  } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const typed = useRef({ text: '', at: 0 });
  const [current, setCurrent] = useState<{ path?: string; index: number }>({ path: selected, index: 0 });
  const found = rows.findIndex((row) => row.path === current.path);
  // When the current row is deleted, its neighbour becomes current.
  const index = found < 0 ? Math.min(current.index, rows.length - 1) : found;
  const rowHeight = useMediaQuery('(pointer: coarse)') ? 38 : 28;

  // eslint-disable-next-line react-hooks/incompatible-library -- The React Compiler is not in use.
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    paddingEnd: 2 * rowHeight,
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), Math.max(0, index)])].sort((a, b) => a - b),
  });

  useEffect(() => {
    const position = reveal ? rows.findIndex((row) => row.path === reveal.path) : -1;
    if (!reveal || position < 0) return;
    onRevealed?.();
    setCurrent({ path: reveal.path, index: position });
    const { startIndex = 0, endIndex = 0 } = virtualizer.range ?? {};
    virtualizer.scrollToIndex(position, {
      align: position < startIndex || position > endIndex ? 'center' : 'auto',
    });
    if (reveal.focus && !scroller.current?.contains(document.activeElement)) scroller.current?.focus();
  }, [reveal, onRevealed, rows, virtualizer]);

  function moveTo(position: number): void {
    setCurrent({ path: rows[position]?.path, index: position });
    virtualizer.scrollToIndex(position);
  }

  function handleKey(event: KeyboardEvent, row: Row): boolean {
    const { key, timeStamp } = event;
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    const isTyping = timeStamp - typed.current.at < TYPING_PAUSE_MS;
    const move = isPlain ? moveFor(key, rows, index) : undefined;
    if (move && 'to' in move) moveTo(move.to);
    else if (move) onToggle(row, move.open);
    else if (key === 'Enter' || (key === ' ' && !isTyping)) onActivate(row, wantsNewTab(event));
    else if (key.length === 1 && isPlain) {
      typed.current = { text: (isTyping ? typed.current.text : '') + key, at: timeStamp };
      moveTo(rowStartingWith(typed.current.text, rows, index));
    } else return onRowKey?.(event, row) ?? false;
    return true;
  }

  return (
    <div
      {...rest}
      ref={scroller}
      role="tree"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={index < 0 ? undefined : `${id}${index}`}
      className={clsx('tree', className)}
      onKeyDown={(event) => rows[index] && handleKey(event, rows[index]) && event.preventDefault()}
    >
      <div role="none" className="relative" style={{ height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ index: position, start }) => {
          const row = rows[position];
          if (!row) return null;
          return (
            <div
              key={row.path}
              id={`${id}${position}`}
              role="treeitem"
              aria-level={row.level}
              aria-posinset={row.position}
              aria-setsize={row.siblings}
              aria-expanded={row.isFolder ? row.isOpen : undefined}
              aria-selected={row.path === selected}
              data-current={position === index || undefined}
              className="tree-row"
              style={{ top: start, height: rowHeight, paddingLeft: (row.level - 1) * INDENT_PX }}
              onPointerDown={() => setCurrent({ path: row.path, index: position })}
              onClick={(event) => onActivate(row, wantsNewTab(event))}
              onAuxClick={(event) => event.button === 1 && onActivate(row, true)}
              {...rowProps?.(row)}
            >
              <span className="tree-guides" style={{ width: (row.level - 1) * INDENT_PX }} />
              <span
                className="grid h-full w-6 shrink-0 place-items-center"
                onClick={(event) => {
                  if (!row.isFolder) return;
                  event.stopPropagation();
                  onToggle(row, !row.isOpen);
                }}
              >
                {row.isFolder && (
                  <ChevronRight className={clsx('size-3.5 text-muted', row.isOpen && 'rotate-90')} />
                )}
              </span>
              {children(row)}
            </div>
          );
        })}
      </div>
    </div>
  );
}
