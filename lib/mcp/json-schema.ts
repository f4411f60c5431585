import * as z from 'zod';
import { isRecord } from '../vault/core/arguments';

export type FlatSchema = {
  type?: string;
  description?: string;
  enum?: string[];
  default?: unknown;
  items?: FlatSchema;
  properties?: Record<string, FlatSchema>;
  required?: string[];
  additionalProperties?: boolean;
};

export type ObjectSchema = FlatSchema & { type: 'object'; properties: Record<string, FlatSchema> };

/** The keywords that every client and model provider accepts. The server checks the rest. */
const KEPT = ['type', 'description', 'enum', 'default', 'required'];

function flatten(schema: unknown): FlatSchema {
  if (!isRecord(schema)) return {};
  const flat: FlatSchema = Object.fromEntries(
    Object.entries(schema).filter(([keyword]) => KEPT.includes(keyword)),
  );
  if (schema.items) flat.items = flatten(schema.items);
  if (isRecord(schema.properties)) {
    flat.properties = Object.fromEntries(
      Object.entries(schema.properties).map(([name, field]) => [name, flatten(field)]),
    );
  }
  return flat;
}

/** An output schema stays open, so that a field added later breaks no client that cached it. */
export function toFlatSchema(schema: z.ZodType, io: 'input' | 'output'): ObjectSchema {
  const { properties = {}, required } = flatten(z.toJSONSchema(schema, { io }));
  return {
    type: 'object',
    properties,
    ...(required && { required }),
    ...(io === 'input' && { additionalProperties: false }),
  };
}
