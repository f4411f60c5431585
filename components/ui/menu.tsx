import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { Fragment, type ReactNode } from 'react';
import { closeOverlay, showOverlay, type MenuItem, type MenuRequest } from '../workspace/overlays';
import { useMediaQuery } from './hooks';

const PANEL =
  'floating z-50 max-h-(--radix-popper-available-height) min-w-48 overflow-y-auto p-1 outline-none';
const ROW =
  'flex h-7.5 cursor-default items-center gap-2.5 rounded-md px-2 outline-none data-highlighted:bg-hover data-[state=open]:bg-hover pointer-coarse:h-10';

function Item({ item, x, y }: { item: MenuItem; x: number; y: number }): ReactNode {
  const { label, icon: Icon, hint, run, items, danger } = item;
  // A phone has no room for a second menu beside the first, so it takes the first one's place.
  const isNarrow = useMediaQuery('(width < 40rem)');
  const face = (
    <>
      {Icon && <Icon className={clsx(!danger && 'text-muted')} />}
      {label}
      {hint && (
        <kbd aria-hidden className="ml-auto pointer-coarse:hidden">
          {hint}
        </kbd>
      )}
      {items && <ChevronRight className="ml-auto text-muted" />}
    </>
  );
  if (items && !isNarrow) {
    return (
      <DropdownMenu.Sub>
        <DropdownMenu.SubTrigger className={ROW}>{face}</DropdownMenu.SubTrigger>
        <DropdownMenu.Portal>
          <DropdownMenu.SubContent loop collisionPadding={8} className={PANEL}>
            {items.map((each) => (
              <Item key={each.label} item={each} x={x} y={y} />
            ))}
          </DropdownMenu.SubContent>
        </DropdownMenu.Portal>
      </DropdownMenu.Sub>
    );
  }
  return (
    <DropdownMenu.Item
      onSelect={(event) => {
        event.preventDefault();
        if (items) showOverlay({ kind: 'menu', x, y, groups: [items] });
        else closeOverlay(run);
      }}
      className={clsx(ROW, danger && 'text-danger')}
    >
      {face}
    </DropdownMenu.Item>
  );
}

/** One menu serves every right click and "more" button, anchored to a point. */
export function Menu({ x, y, groups, footer }: MenuRequest): ReactNode {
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
          className={PANEL}
        >
          {groups.map((items, index) => (
            <Fragment key={index}>
              {index > 0 && <DropdownMenu.Separator className="-mx-1 my-1 h-px bg-line" />}
              {items.map((item) => (
                <Item key={item.label} item={item} x={x} y={y} />
              ))}
            </Fragment>
          ))}
          {footer && (
            <DropdownMenu.Label className="px-2 py-1 text-xs text-muted">{footer}</DropdownMenu.Label>
          )}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
