import { Popover } from 'radix-ui';
import type { ReactNode } from 'react';
import { displayName } from '../workspace/place';
import { NoteExcerpt } from './note-excerpt';

const PREVIEW_LENGTH = 6000;

export function PreviewCard({ link, onClose }: { link: HTMLElement; onClose: () => void }): ReactNode {
  const { path = '', anchor } = link.dataset;
  return (
    <Popover.Root open onOpenChange={onClose}>
      <Popover.Anchor virtualRef={{ current: link }} />
      <Popover.Portal>
        <Popover.Content
          data-preview
          aria-label={`Preview of ${displayName(path)}`}
          align="start"
          sideOffset={6}
          collisionPadding={12}
          onOpenAutoFocus={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
          className="floating z-40 max-h-[min(24rem,var(--radix-popover-content-available-height))] w-md max-w-[90vw] overflow-auto overscroll-contain px-5 py-4 text-sm/relaxed outline-none"
        >
          <p className="mb-2 truncate text-xs text-muted">{path}</p>
          <NoteExcerpt key={`${path}#${anchor}`} path={path} anchor={anchor} maxLength={PREVIEW_LENGTH} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
