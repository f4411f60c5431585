import { useCallback, useEffect, useState, useSyncExternalStore } from 'react';
import { isDark, watchTheme } from '../workspace/theme';

export function useMediaQuery(query: string): boolean {
  const subscribe = useCallback(
    (onChange: () => void) => {
      const media = matchMedia(query);
      media.addEventListener('change', onChange);
      return () => media.removeEventListener('change', onChange);
    },
    [query],
  );
  return useSyncExternalStore(subscribe, () => matchMedia(query).matches);
}

export function useIsDark(): boolean {
  return useSyncExternalStore(watchTheme, isDark);
}

/** Debounces a value: returns it once it has not changed for `delay` milliseconds. */
export function useSettled<Value>(value: Value, delay: number): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), delay);
    return () => clearTimeout(timer);
  }, [value, delay]);
  return settled;
}

/** Turns true once a frame has been painted with `isReady` true, so that heavy work does not hold that frame up. */
export function useAfterPaint(isReady: boolean, initially: boolean): boolean {
  const [isPainted, setPainted] = useState(initially);
  useEffect(() => {
    if (!isReady || isPainted) return;
    const done = (): void => setPainted(true);
    // Fall back to a timer, since `requestAnimationFrame` does not fire in a hidden page.
    let timer = setTimeout(done, document.hidden ? 0 : 1000);
    const frame = requestAnimationFrame(() => {
      clearTimeout(timer);
      timer = setTimeout(done);
    });
    return () => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
    };
  }, [isReady, isPainted]);
  return isPainted;
}
