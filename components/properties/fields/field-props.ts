import type { PropertyType } from '@/lib/shapes/properties';
import type { Field } from '../types';

export interface FieldProps {
  name: string;
  value: unknown;
  type: PropertyType | undefined;
  field: Field;
  path: string;
  /** Is given the value that the note has at that moment. Returns whether the note took the new one. */
  update: (change: (value: unknown) => unknown) => boolean;
}
