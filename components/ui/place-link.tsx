import type { ComponentProps, ReactNode } from 'react';
import { addressOf, type Place } from '../workspace/place';
import { open, type OpenOptions } from '../workspace/tabs';

export function wantsNewTab(event: { ctrlKey: boolean; metaKey: boolean }): boolean {
  return event.ctrlKey || event.metaKey;
}

export type LinkProps = ComponentProps<'a'> & Pick<OpenOptions, 'find' | 'occurrence'>;

/** A link that opens inside the workspace. It is a real `<a>`, so the browser's context menu works on it. */
export function PlaceLink({ place, find, occurrence, ...props }: LinkProps & { place: Place }): ReactNode {
  return (
    <a
      href={addressOf(place)}
      onClick={(event) => {
        if (event.shiftKey) return;
        event.preventDefault();
        open(place, { newTab: wantsNewTab(event), find, occurrence });
      }}
      {...props}
    />
  );
}
