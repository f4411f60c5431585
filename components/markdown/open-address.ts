import { opensAnotherApp } from '@/lib/markdown/app-links';
import { abbreviate } from '@/lib/markdown/text';
import { ask } from '../workspace/overlays';

const SHOWN_LENGTH = 600;

/** An agent may have written the link, and its label may say anything, so another app's address is shown first. */
export function openAddress(url: string): void {
  const open = (): unknown => window.open(url, '_blank', 'noopener,noreferrer');
  if (!opensAnotherApp(url)) return void open();
  ask({
    title: 'Open this link in another app?',
    text: abbreviate(url, SHOWN_LENGTH),
    action: 'Open',
    onConfirm: open,
  });
}
