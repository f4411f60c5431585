import type { ReactNode } from 'react';
import { placeOfFile } from '../workspace/place';
import { PlaceLink, type LinkProps } from './place-link';

export function FileLink({
  path,
  anchor,
  ...props
}: LinkProps & { path: string; anchor?: string }): ReactNode {
  return <PlaceLink place={placeOfFile(path, anchor)} {...props} />;
}
