import { create } from 'zustand';
import { messageOf } from '../api/request';

export interface Toast {
  id: number;
  text: string;
  action?: { label: string; run: () => unknown };
  isError?: boolean;
  /** Keeps the toast on screen until it is dismissed. */
  stays?: boolean;
}

const MAX_TOASTS = 4;
let nextId = 0;

export const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

export function toast(text: string, options: Omit<Toast, 'id' | 'text'> = {}): void {
  const added = { id: nextId++, text, ...options };
  useToasts.setState(({ toasts }) => ({ toasts: [...toasts, added].slice(-MAX_TOASTS) }));
}

/** Shows a response's `warnings` in a toast. */
export function toastWarnings({ warnings = [] }: { warnings?: readonly { message: string }[] }): void {
  const [first] = warnings;
  const rest = warnings.length > 1 ? ` And ${warnings.length - 1} more like this.` : '';
  if (first) toast(first.message + rest, { stays: true });
}

export function dismiss(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => each.id !== id) }));
}

/** Runs a user's action, and shows a toast if it fails. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  try {
    await action();
  } catch (error) {
    toast(messageOf(error), { isError: true });
  }
}
