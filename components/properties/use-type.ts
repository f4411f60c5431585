import { useQuery } from '@tanstack/react-query';
import { create } from 'zustand';
import type { PropertyType } from '@/lib/shapes/properties';
import { settingsQuery } from '../api/queries';
import { useVaultProperties } from './suggestions';
import { declaredType, isBlank, typeOfValue } from './types';

/** Types chosen from a row's menu. They matter until the property has a value that shows its type. */
const useChosen = create<ReadonlyMap<string, PropertyType>>(() => new Map());

export function chooseType(name: string, type: PropertyType): void {
  useChosen.setState((chosen) => new Map(chosen).set(name, type), true);
}

export interface Typing {
  type: PropertyType | undefined;
  /** The vault's settings give the type, so it cannot be chosen here. */
  isDeclared: boolean;
}

export function useType(name: string, value: unknown): Typing {
  const declared = declaredType(name, useQuery(settingsQuery).data?.property_types);
  const chosen = useChosen((types) => types.get(name));
  const elsewhere = useVaultProperties(!declared && isBlank(value));
  const type = declared ?? chosen ?? typeOfValue(value) ?? elsewhere.find((each) => each.name === name)?.type;
  return { type, isDeclared: declared !== undefined };
}
