import { create } from 'zustand';
import { queryClient, settingsQuery } from '../api/queries';
import type { VaultSettings } from '@/lib/shapes/vault';
import { holdKeys } from '../editor/held-keys';
import { showRight } from '../workspace/panes';
import { activeTab } from '../workspace/tabs';

export type Place = 'note' | 'pane';
export type Part = 'type' | 'name' | 'value';

/** A field of the open note to put the keys in. Without a name, that of a new property. */
export interface FieldRequest {
  place: Place;
  name?: string;
  part?: Part;
}

export const useFieldRequest = create<{ request?: FieldRequest }>(() => ({}));

/** The editor may still have to load, so keys are held for it meanwhile. */
export function requestField(request: FieldRequest): void {
  holdKeys();
  useFieldRequest.setState({ request });
}

/** Uses the top of the note if properties are shown there, and otherwise the right pane. */
export function addProperty(): void {
  const display = queryClient.getQueryData<VaultSettings>(settingsQuery.queryKey)?.editor.properties;
  const isAtTop = ['read', 'live'].includes(activeTab().mode) && (display ?? 'visible') === 'visible';
  if (!isAtTop) showRight('properties');
  requestField({ place: isAtTop ? 'note' : 'pane' });
}
