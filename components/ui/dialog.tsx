import clsx from 'clsx';
import { Dialog as Radix } from 'radix-ui';
import type { ReactNode } from 'react';
import { closeOverlay } from '../workspace/overlays';

interface Props {
  title: string;
  /** Without a description, the title is for screen readers only and the content fills the dialog. */
  description?: string;
  children: ReactNode;
}

export function Dialog({ title, description, children }: Props): ReactNode {
  return (
    <Radix.Root open onOpenChange={() => closeOverlay()}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-50 bg-scrim" />
        <Radix.Content
          {...(!description && { 'aria-describedby': undefined })}
          onCloseAutoFocus={(event) => event.preventDefault()}
          className={clsx(
            'floating fixed inset-x-3 z-50 mx-auto flex max-h-[76dvh] flex-col overflow-hidden outline-none',
            description ? 'top-[18dvh] max-w-md p-5' : 'top-[10dvh] max-w-2xl',
          )}
        >
          <Radix.Title className={description ? 'text-base font-semibold wrap-anywhere' : 'sr-only'}>
            {title}
          </Radix.Title>
          {description && (
            <Radix.Description className="mt-1.5 text-muted wrap-anywhere">{description}</Radix.Description>
          )}
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
