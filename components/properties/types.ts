import type { PropertyType } from '@/lib/shapes/properties';

/** The control that shows a value. A nested value has none, and is only shown. */
export type Field = PropertyType | 'nested';

const BUILT_IN = new Map<string, PropertyType>([
  ['tags', 'tags'],
  ['aliases', 'list'],
  ['cssclasses', 'list'],
]);
const DATE = /^(\d{4}-\d\d-\d\d)(T(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)?$/;

export function isBlank(value: unknown): boolean {
  return value === null || value === '';
}

export function isList(field: Field | undefined): field is 'list' | 'tags' {
  return field === 'list' || field === 'tags';
}

function isNested(value: unknown): boolean {
  const isObject = (each: unknown): boolean => typeof each === 'object' && each !== null;
  return Array.isArray(value) ? value.some(isObject) : isObject(value);
}

/** The type that a value has by itself. A blank one has none. */
export function typeOfValue(value: unknown): PropertyType | undefined {
  if (isBlank(value)) return undefined;
  if (Array.isArray(value)) return 'list';
  if (typeof value === 'number') return 'number';
  if (typeof value === 'boolean') return 'checkbox';
  const [, day = '', time] = DATE.exec(typeof value === 'string' ? value : '') ?? [];
  // A date field would show 30 February, or the year 0, as empty.
  if (day < '0001' || new Date(day).toJSON()?.slice(0, 10) !== day) return 'text';
  return time ? 'datetime' : 'date';
}

/** The type that Obsidian or the vault's `types.json` gives to a name. */
export function declaredType(
  name: string,
  types: Record<string, PropertyType> = {},
): PropertyType | undefined {
  const key = name.toLowerCase();
  return BUILT_IN.get(key) ?? Object.entries(types).find(([each]) => each.toLowerCase() === key)?.[1];
}

/** The type's own field if it can hold the value, and otherwise the value's. */
export function fieldFor(type: PropertyType | undefined, value: unknown): Field {
  if (isNested(value)) return 'nested';
  const own = typeOfValue(value);
  const holdsIt = isList(type) || (type === 'text' && own !== 'list');
  return (holdsIt ? type : own) ?? type ?? 'text';
}

export function splitTags(text: string): string[] {
  return text.split(/[,\s]+/).flatMap((tag) => tag.replace(/^#/, '') || []);
}

export function itemsOf(value: unknown, field: Field): unknown[] {
  if (Array.isArray(value)) return value;
  if (isBlank(value)) return [];
  return field === 'tags' && typeof value === 'string' ? splitTags(value) : [value];
}

/** Text that would lose digits as a number, such as a postcode, stays text. */
function numberOr(text: string): number | string {
  const isExact = /^-?(?:0|[1-9]\d*)?(?:\.\d+)?$/.test(text) && /^\d{1,15}$/.test(text.replace(/\D/g, ''));
  return isExact ? Number(text) : text;
}

/** What typed text means. Text that is not of the type is kept as it is. */
export function typedValue(text: string, type: PropertyType | undefined): unknown {
  if (text === '') return null;
  if (isList(type)) return type === 'tags' ? splitTags(text) : [text];
  if (type === 'number') return numberOr(text);
  if ((type ?? 'checkbox') === 'checkbox' && /^(?:true|false)$/.test(text)) return text === 'true';
  return !type && String(numberOr(text)) === text ? numberOr(text) : text;
}

/** The same value in another type, or unchanged if that would lose some of it. */
export function converted(value: unknown, type: PropertyType): unknown {
  const items = itemsOf(value, 'list');
  if (isNested(value) || isBlank(value)) return value;
  if (isList(type)) return items;
  if (items.length > 1) return value;
  const text = String(items[0] ?? '');
  if (type === 'datetime' && typeOfValue(text) === 'date') return `${text}T00:00:00`;
  return typedValue(type === 'date' ? text.replace(/(?<=^[\d-]{10})T00:00(?::00)?$/, '') : text, type);
}
