import clsx from 'clsx';
import { DropdownMenu } from 'radix-ui';
import { Fragment, type ReactNode } from 'react';
import { closeOverlay, type MenuRequest } from '../workspace/overlays';

/** One menu serves every right click and "more" button, anchored to a point. */
export function Menu({ x, y, groups }: MenuRequest): ReactNode {
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={() => closeOverlay()}>
      <DropdownMenu.Trigger
        aria-label="Actions"
        tabIndex={-1}
        className="fixed size-0"
        style={{ left: x, top: y }}
      />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          loop
          align="start"
          sideOffset={2}
          collisionPadding={8}
          onCloseAutoFocus={(event) => event.preventDefault()}
          className="floating z-50 min-w-48 p-1 outline-none"
        >
          {groups.map((items, index) => (
            <Fragment key={index}>
              {index > 0 && <DropdownMenu.Separator className="-mx-1 my-1 h-px bg-line" />}
              {items.map(({ label, icon: Icon, run, danger }) => (
                <DropdownMenu.Item
                  key={label}
                  onSelect={(event) => {
                    event.preventDefault();
                    closeOverlay(run);
                  }}
                  className={clsx(
                    'flex h-7.5 cursor-default items-center gap-2.5 rounded-md px-2 outline-none data-highlighted:bg-hover pointer-coarse:h-10',
                    danger && 'text-danger',
                  )}
                >
                  <Icon className={clsx(!danger && 'text-muted')} />
                  {label}
                </DropdownMenu.Item>
              ))}
            </Fragment>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
