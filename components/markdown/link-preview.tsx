import { useEffect, useState, type ReactNode } from 'react';
import { isNotePath } from '@/lib/markdown/paths';
import { onDemand } from '../ui/on-demand';
import { useTabs } from '../workspace/tabs';

const PreviewCard = onDemand(async () => (await import('./preview-card')).PreviewCard);

const OPEN_MS = 400;
const CLOSE_MS = 250;

/** Previews the note that a hovered link points to. One delegated listener serves all links. */
export function LinkPreview(): ReactNode {
  const [link, setLink] = useState<HTMLElement>();

  useEffect(() => {
    const listening = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const isInCard = ({ target }: Event): boolean =>
      target instanceof Element && !!target.closest('[data-preview]');

    function close(): void {
      clearTimeout(timer);
      setLink(undefined);
    }
    function onPointerOver(event: PointerEvent): void {
      clearTimeout(timer);
      if (event.pointerType !== 'mouse' || event.buttons || isInCard(event)) return;
      const over = (event.target as Element).closest<HTMLElement>('a[data-path]');
      if (over && isNotePath(over.dataset.path ?? '')) timer = setTimeout(() => setLink(over), OPEN_MS);
      else timer = setTimeout(close, CLOSE_MS);
    }

    document.addEventListener('pointerover', onPointerOver, listening);
    for (const type of ['pointerdown', 'wheel', 'keydown']) {
      document.addEventListener(type, (event) => isInCard(event) || close(), {
        signal: listening.signal,
        passive: true,
      });
    }
    const unsubscribe = useTabs.subscribe(close);
    return () => {
      listening.abort();
      unsubscribe();
      clearTimeout(timer);
    };
  }, []);

  return link?.isConnected && <PreviewCard link={link} onClose={() => setLink(undefined)} />;
}
