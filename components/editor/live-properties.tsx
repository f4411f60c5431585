import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { settingsQuery } from '../api/queries';
import type { NoteDocument } from '../document/note-document';
import { PropertyEditor } from '../properties/property-editor';
import { useIsRevealed } from './property-bridge';

/** Stands above the text and not within it, so that no change to the text can take a field's focus. */
export function LiveProperties({ document }: { document: NoteDocument }): ReactNode {
  const display = useQuery(settingsQuery).data?.editor.properties ?? 'visible';
  const isRevealed = useIsRevealed();
  return display === 'visible' && !isRevealed && <PropertyEditor document={document} place="note" />;
}
