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

/** What an answer says that it could not do. */
export function toastWarnings({ warnings = [] }: { warnings?: readonly { message: string }[] }): void {
  const [first] = warnings;
  const rest = warnings.length > 1 ? ` And ${warnings.length - 1} more like this.` : '';
  if (first) toast(first.message + rest, { stays: true });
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
