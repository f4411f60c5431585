import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStuckPaths } from '../document/documents';
import { Banner } from '../ui/banner';
import { Button } from '../ui/button';
import { counted } from '../ui/format';
import { displayName } from '../workspace/place';
import { activePath, showFile, useTabs } from '../workspace/tabs';

/** Warns of notes in the background that could not be saved. The active note has its own banner. */
export function UnsavedBanner(): ReactNode {
  const active = useTabs(activePath);
  const [first, ...others] = useStuckPaths().filter((path) => path !== active);
  if (first === undefined) return null;
  const more = others.length > 0 ? ` and ${counted(others.length, 'other note')}` : '';
  return (
    <Banner icon={CircleAlert} text={`Your changes to “${displayName(first)}”${more} are not saved yet.`}>
      <Button onClick={() => showFile(first)}>Review</Button>
    </Banner>
  );
}
