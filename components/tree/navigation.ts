import { foldName, folderOf } from '@/lib/markdown/paths';
import type { Row } from './rows';

const PAGE_ROWS = 15;

/** The effect of a key in the ARIA tree pattern: move to a row, or expand or collapse the current one. */
export type Move = { to: number } | { open: boolean };

export function moveFor(key: string, rows: Row[], index: number): Move | undefined {
  const row = rows[index];
  const to = (target: number): Move => ({ to: Math.max(0, Math.min(rows.length - 1, target)) });
  switch (key) {
    case 'ArrowDown':
      return to(index + 1);
    case 'ArrowUp':
      return to(index - 1);
    case 'PageDown':
      return to(index + PAGE_ROWS);
    case 'PageUp':
      return to(index - PAGE_ROWS);
    case 'Home':
      return to(0);
    case 'End':
      return to(rows.length);
    case 'ArrowRight':
      if (row?.isFolder && !row.isOpen) return { open: true };
      return to(row && (rows[index + 1]?.level ?? 0) > row.level ? index + 1 : index);
    case 'ArrowLeft': {
      if (row?.isOpen) return { open: false };
      const parent = rows.findIndex(({ path }) => row && path === folderOf(row.path));
      return to(parent < 0 ? index : parent);
    }
    default:
      return undefined;
  }
}

/** The next row whose name starts with `typed`, wrapping around. With several letters, the current row can match. */
export function rowStartingWith(typed: string, rows: Row[], index: number): number {
  const start = foldName(typed);
  for (let step = typed.length > 1 ? 0 : 1; step <= rows.length; step++) {
    const candidate = (index + step) % rows.length;
    if (foldName(rows[candidate]?.name ?? '').startsWith(start)) return candidate;
  }
  return index;
}
