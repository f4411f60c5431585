import type { ComponentProps, ReactNode } from 'react';
import { addressOf, placeOfFile } from '../workspace/place';
import { open, type OpenOptions } from '../workspace/tabs';

export function wantsNewTab(event: { ctrlKey: boolean; metaKey: boolean }): boolean {
  return event.ctrlKey || event.metaKey;
}

interface Props extends ComponentProps<'a'>, Pick<OpenOptions, 'find' | 'occurrence'> {
  path: string;
  anchor?: string;
}

/** A real link, so the browser's own menu works on it, that opens inside the workspace. */
export function FileLink({ path, anchor, find, occurrence, ...props }: Props): ReactNode {
  const place = placeOfFile(path, anchor);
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
