import { useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { settingsQuery } from '../api/queries';
import { ICONS, LinkedText, ListItem, NestedValue } from './property-value';
import { requestField, type Part, type Place } from './requests';
import { declaredType, fieldFor, isBlank, isList, itemsOf, type Field } from './types';

function Value({ value, field, path }: { value: unknown; field: Field; path: string }): ReactNode {
  if (field === 'nested') return <NestedValue value={value} />;
  if (field === 'checkbox') return <span className="task-checkbox" data-checked={value === true} />;
  const items = itemsOf(value, field).filter((item) => !isBlank(item));
  if (items.length === 0) return <span className="property-text text-muted">Empty</span>;
  if (isList(field)) {
    return items.map((item, index) => (
      <div key={index} className="property-item">
        <ListItem item={item} field={field} path={path} />
        <span className="property-item-end" />
      </div>
    ));
  }
  return (
    <div dir="auto" className={field.startsWith('date') ? 'property-text truncate' : 'property-text'}>
      <LinkedText text={String(value)} path={path} />
    </div>
  );
}

export function AddButton({ place }: { place: Place }): ReactNode {
  return (
    <button type="button" className="property-add" onClick={() => requestField({ place })}>
      <Plus /> Add a property
    </button>
  );
}

/** Stands in for the editor until its code arrives, in the same layout. A click is passed on to the editor. */
export function PropertyTable({
  metadata,
  path,
}: {
  metadata: Record<string, unknown>;
  path: string;
}): ReactNode {
  const types = useQuery(settingsQuery).data?.property_types;
  const entries = Object.entries(metadata);
  const passOn = (name: string, part: Part) => (event: MouseEvent<HTMLElement>) => {
    if (!(event.target as Element).closest('a, button')) requestField({ place: 'note', name, part });
  };
  if (entries.length === 0) return null;
  return (
    <div role="group" aria-label="Properties" aria-busy className="properties">
      {entries.map(([name, value]) => {
        const field = fieldFor(declaredType(name, types), value);
        const Icon = ICONS[field];
        return (
          <div key={name} role="group" aria-label={name} className="property">
            <span className="property-icon" onClick={passOn(name, 'type')}>
              <Icon />
            </span>
            <div className="property-name" onClick={passOn(name, 'name')}>
              <span className="property-text">{name}</span>
            </div>
            <div className="property-value" data-field={field} onClick={passOn(name, 'value')}>
              <Value value={value} field={field} path={path} />
            </div>
          </div>
        );
      })}
      <AddButton place="note" />
    </div>
  );
}
