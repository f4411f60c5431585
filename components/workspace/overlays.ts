import type { LucideIcon } from 'lucide-react';
import type { MouseEvent } from 'react';
import { create } from 'zustand';
import type { ImportReport } from '@/lib/shapes/vault';

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  /** The hotkey to show. */
  hint?: string;
  run?: () => unknown;
  /** A further menu, in place of `run`. */
  items?: MenuItem[];
  danger?: boolean;
}

export interface Question {
  title: string;
  text: string;
  action: string;
  danger?: boolean;
  onConfirm: () => unknown;
}

export interface MenuRequest {
  x: number;
  y: number;
  /** A line is drawn between groups. */
  groups: MenuItem[][];
  footer?: string;
}

/** The dialogs, pickers and menus shown above the workspace, one at a time. */
export type Overlay =
  | { kind: 'switcher' | 'commands' | 'templates' }
  | { kind: 'move'; path: string }
  | { kind: 'import-report'; report: ImportReport }
  | ({ kind: 'question' } & Question)
  | ({ kind: 'menu' } & MenuRequest);

export const useOverlay = create<{ overlay?: Overlay }>(() => ({}));

let opener: Element | null = null;

export function showOverlay(overlay: Overlay): void {
  if (!useOverlay.getState().overlay) opener = document.activeElement;
  useOverlay.setState({ overlay });
}

/** Restores the focus, then runs the chosen action, which may move the focus again. */
export function closeOverlay(chosen?: () => unknown): void {
  useOverlay.setState({ overlay: undefined });
  // The overlay traps the focus until React has taken it off the page.
  setTimeout(() => {
    if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    chosen?.();
  });
}

export function ask(question: Question): void {
  showOverlay({ kind: 'question', ...question });
}

/** Opens at the pointer for a right click, and otherwise under the control. */
export function showMenu(event: MouseEvent, groups: MenuItem[][]): void {
  event.preventDefault();
  event.stopPropagation();
  const { left, bottom } = event.currentTarget.getBoundingClientRect();
  const [x, y] = event.type === 'contextmenu' ? [event.clientX, event.clientY] : [left, bottom];
  showOverlay({ kind: 'menu', x, y, groups });
}
