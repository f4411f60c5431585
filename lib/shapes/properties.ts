import * as z from 'zod';
import { page } from './notes';

export const propertyType = z.enum(['text', 'list', 'number', 'checkbox', 'date', 'datetime', 'tags']);
export type PropertyType = z.infer<typeof propertyType>;

/** `type` is what most of its values are, and is absent if all are blank. `count` is the number of notes. */
export const propertyNames = z.object({
  properties: z.array(z.object({ name: z.string(), type: propertyType.optional(), count: z.number() })),
  ...page,
});
export type PropertyNames = z.infer<typeof propertyNames>;

export const propertyValues = z.object({
  values: z.array(z.object({ value: z.string(), count: z.number() })),
  ...page,
});
export type PropertyValues = z.infer<typeof propertyValues>;
