import { create } from 'zustand';
import { messageOf } from '../api/request';

export interface Toast {
  id: number;
  text: string;
  action?: { label: string; run: () => unknown };
  isError?: boolean;
  /** Until it is dismissed. */
  stays?: boolean;
}

const MAX_TOASTS = 4;
let nextId = 0;

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

export function toast(text: string, options: Omit<Toast, 'id' | 'text'> = {}): void {
  const added = { id: nextId++, text, ...options };
  useToasts.setState(({ toasts }) => ({ toasts: [...toasts, added].slice(-MAX_TOASTS) }));
}

export function dismiss(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => each.id !== id) }));
}

/** Runs something the person asked for, and tells them if it fails. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  try {
    await action();
  } catch (error) {
    toast(messageOf(error), { isError: true });
  }
}
