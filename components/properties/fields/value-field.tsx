import type { ReactNode } from 'react';
import { focusRow } from '../focus';
import { NestedValue } from '../property-value';
import { typedValue } from '../types';
import { DateField } from './date-field';
import type { FieldProps } from './field-props';
import { ListField } from './list-field';
import { TextBox } from './text-box';

function Checkbox({ name, value, update }: FieldProps): ReactNode {
  const toggle = (): boolean => update((now) => now !== true);
  return (
    <input
      type="checkbox"
      aria-label={name}
      data-part="value"
      ref={(box) => void (box && (box.indeterminate = typeof value !== 'boolean'))}
      className="task-checkbox"
      checked={value === true}
      onChange={toggle}
      onKeyDown={({ key }) => key === 'Enter' && toggle()}
    />
  );
}

function TextField({ name, value, type, field, path, update }: FieldProps): ReactNode {
  return (
    <TextBox
      part="value"
      label={name}
      placeholder="Empty"
      inputMode={field === 'number' ? 'decimal' : undefined}
      text={typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '')}
      path={path}
      source={field === 'text' ? { of: 'values', name, taken: [] } : undefined}
      write={(text) => update(() => typedValue(text, type))}
      onDone={focusRow}
    />
  );
}

export function ValueField(props: FieldProps): ReactNode {
  switch (props.field) {
    case 'nested':
      return <NestedValue value={props.value} />;
    case 'checkbox':
      return <Checkbox {...props} />;
    case 'date':
    case 'datetime':
      return <DateField {...props} />;
    case 'list':
    case 'tags':
      return <ListField {...props} />;
    case 'text':
    case 'number':
      return <TextField {...props} />;
  }
}
