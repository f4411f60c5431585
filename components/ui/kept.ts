import { useCallback, useState, type RefCallback } from 'react';
import { userKey } from '../api/session';

/** What was typed in a view that is no longer shown. Session storage carries it over a reload. */
const kept = new Map<string, unknown>();

function recall<Value>(name: string): Value | undefined {
  const key = userKey(`typed:${name}`);
  try {
    return ((kept.has(key) ? kept.get(key) : JSON.parse(sessionStorage.getItem(key) ?? 'null')) ??
      undefined) as Value | undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` forgets the entry. */
export function keep(name: string, value: unknown): void {
  const key = userKey(`typed:${name}`);
  kept.set(key, value);
  try {
    // Removed first, so that a full storage does not go on holding an older text.
    sessionStorage.removeItem(key);
    if (value !== undefined) sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    // It is still kept in memory.
  }
}

/** State that outlives its component, until it is set to `undefined`. */
export function useKept<Value>(name: string): [Value | undefined, (value: Value | undefined) => void] {
  const [state, setState] = useState(() => ({ name, value: recall<Value>(name) }));
  function set(value: Value | undefined): void {
    keep(name, value);
    setState({ name, value });
  }
  return [state.name === name ? state.value : recall<Value>(name), set];
}

/** A ref for a form whose named fields keep their values until it is reset. */
export function useKeptForm(name: string): RefCallback<HTMLFormElement> {
  return useCallback(
    (form: HTMLFormElement) => {
      const values = recall<Record<string, string>>(name);
      for (const field of values ? form.querySelectorAll<HTMLInputElement>('[name]') : []) {
        if (field.type === 'checkbox') field.checked = values?.[field.name] !== undefined;
        else field.value = values?.[field.name] ?? field.value;
      }
      const listening = new AbortController();
      form.addEventListener('input', () => keep(name, Object.fromEntries(new FormData(form))), listening);
      form.addEventListener('reset', () => keep(name, undefined), listening);
      return () => listening.abort();
    },
    [name],
  );
}
