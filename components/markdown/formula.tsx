import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useLayoutEffect, useRef, type ReactNode } from 'react';

/** Without `trust`, KaTeX refuses the commands that link, load images or set HTML attributes. */
const SAFE = { trust: false, strict: 'ignore', maxSize: 20, maxExpand: 1000 } as const;

export function Formula({ tex, display }: { tex: string; display: boolean }): ReactNode {
  const host = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (!host.current) return;
    try {
      katex.render(tex, host.current, { ...SAFE, displayMode: display, errorColor: 'var(--color-danger)' });
    } catch (error) {
      const source = Object.assign(document.createElement('code'), {
        textContent: tex,
        title: String(error),
      });
      source.className = 'math-error';
      host.current.replaceChildren(source);
    }
  }, [tex, display]);
  return <span ref={host} />;
}
