import { Check, Pencil, Trash2, TriangleAlert } from 'lucide-react';
import { useRef, useState, type MouseEvent, type ReactNode } from 'react';
import type { PropertyType } from '@/lib/shapes/properties';
import { showMenu, type MenuItem } from '../workspace/overlays';
import type { FieldProps } from './fields/field-props';
import { TextBox } from './fields/text-box';
import { ValueField } from './fields/value-field';
import { focusField } from './focus';
import { ICONS } from './property-value';
import { converted, fieldFor, type Field } from './types';
import { chooseType, useType } from './use-type';

const MOST_NAME_CHARACTERS = 200;
const TYPE_NAMES: Record<PropertyType, string> = {
  text: 'Text',
  list: 'List',
  number: 'Number',
  checkbox: 'Checkbox',
  date: 'Date',
  datetime: 'Date and time',
  tags: 'Tags',
};
const CHOICES = ['text', 'list', 'number', 'checkbox', 'date', 'datetime'] as const;

interface Props extends Pick<FieldProps, 'name' | 'value' | 'path' | 'update'> {
  /** It is not in the note until it has a name. */
  isNew: boolean;
  isSelected: boolean;
  isMarked: boolean;
  names: string[];
  rename: (name: string) => boolean;
  remove: () => void;
  onNameLeft: () => void;
}

export function PropertyRow({
  isNew,
  isSelected,
  isMarked,
  names,
  rename,
  remove,
  onNameLeft,
  ...property
}: Props): ReactNode {
  const { name, value, path, update } = property;
  const row = useRef<HTMLDivElement>(null);
  const { type, isDeclared } = useType(name, value);
  // A field is not exchanged for another while it has the focus.
  const [held, hold] = useState<Field>();
  const fitting = fieldFor(type, value);
  const field = held ?? fitting;
  const isMisfit = type !== undefined && fitting !== type && fitting !== 'nested';
  const Icon = isMisfit ? TriangleAlert : ICONS[field];
  const typeName = TYPE_NAMES[type ?? 'text'];

  function openMenu(event: MouseEvent): void {
    const types = CHOICES.map((choice): MenuItem => ({
      label: TYPE_NAMES[choice],
      icon: choice === type ? Check : ICONS[choice],
      run: () => update((now) => converted(now, choice)) && chooseType(name, choice),
    }));
    const actions: MenuItem[] = [
      { label: 'Rename', icon: Pencil, run: () => focusField(row.current, 'name') },
      { label: 'Remove', icon: Trash2, danger: true, run: remove },
    ];
    showMenu(event, isDeclared || field === 'nested' ? [actions] : [types, actions]);
  }

  return (
    <div
      ref={row}
      role="group"
      aria-label={isNew ? 'New property' : name}
      tabIndex={0}
      data-property={name}
      data-selected={isSelected || undefined}
      data-agent-changed={isMarked || undefined}
      className="property"
      onContextMenu={(event) => !isNew && event.target === event.currentTarget && openMenu(event)}
    >
      <button
        type="button"
        tabIndex={-1}
        disabled={isNew}
        data-part="type"
        aria-haspopup="menu"
        aria-label={`Options for ${name}`}
        title={
          isMisfit ? `This value is not of the type ${typeName}` : field === 'nested' ? 'Nested' : typeName
        }
        className="property-icon"
        onClick={openMenu}
        onContextMenu={openMenu}
      >
        <Icon className={isMisfit ? 'text-warning' : undefined} />
      </button>
      <div className="property-name">
        <TextBox
          part="name"
          label="Property name"
          placeholder="Name"
          maxLength={MOST_NAME_CHARACTERS}
          text={name}
          path={path}
          source={{ of: 'names', taken: names }}
          write={(text) => text === '' || rename(text.replace(/\s*\n\s*/g, ' '))}
          onDone={(box) => focusField(box, 'value')}
          onLeave={onNameLeft}
        />
      </div>
      <div
        className="property-value"
        data-field={field}
        onFocus={() => hold(field)}
        onBlur={({ currentTarget, relatedTarget }) =>
          !currentTarget.contains(relatedTarget) && hold(undefined)
        }
        onClick={({ target, currentTarget }) =>
          target === currentTarget && focusField(currentTarget, 'value')
        }
      >
        {!isNew && <ValueField {...property} type={type} field={field} />}
      </div>
    </div>
  );
}
