import { Dialog } from 'radix-ui';
import type { ReactNode } from 'react';
import { setSideShown } from '../workspace/panes';
import type { Side } from '../workspace/preferences';

export function Drawer({ side, children }: { side: Side; children: ReactNode }): ReactNode {
  return (
    <Dialog.Root open onOpenChange={() => setSideShown(side, false)}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-30 bg-scrim" />
        <Dialog.Content
          aria-describedby={undefined}
          className={`fixed inset-y-0 z-30 w-84 max-w-[86vw] shadow-floating outline-none motion-safe:animate-slide ${side === 'left' ? 'left-0 [--from:-100%]' : 'right-0 [--from:100%]'}`}
        >
          <Dialog.Title className="sr-only">{side === 'left' ? 'Left pane' : 'Right pane'}</Dialog.Title>
          {children}
          <Dialog.Close className="sr-only">Close the pane</Dialog.Close>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
