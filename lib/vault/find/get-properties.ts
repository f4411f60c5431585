import * as z from 'zod';
import {
  type PropertyNames,
  propertyNames,
  type PropertyValues,
  propertyValues,
} from '../../shapes/properties';
import { paging } from '../core/fields';
import { defineOperation } from '../core/operation';
import { readIndexPage } from '../core/paging';
import { exclusionOf } from '../settings/excluded-files';

/** Both lists read every note's properties, so they are always made on a worker. */

export const getProperties = defineOperation({
  name: 'get_properties',
  summary: 'The names of properties, with their usual types',
  requires: 'read',
  route: { address: 'GET /api/properties', group: 'Finding' },
  input: z.strictObject(paging),
  output: propertyNames,
  async run(context, { limit = 1000, cursor }): Promise<PropertyNames> {
    context.restartOnWorkerIf(true);
    const request = { list: 'properties', limit, cursor };
    const { rows, ...rest } = await readIndexPage(context, request, async (slice) =>
      context.vault.index.properties({ ...slice, excluded: await exclusionOf(context) }),
    );
    return { properties: rows, ...rest };
  },
});

export const getPropertyValues = defineOperation({
  name: 'get_property_values',
  summary: 'The texts that one property holds',
  requires: 'read',
  route: { address: 'GET /api/properties/values', group: 'Finding' },
  input: z.strictObject({ name: z.string().min(1).max(200), ...paging }),
  output: propertyValues,
  async run(context, { name, limit = 1000, cursor }): Promise<PropertyValues> {
    context.restartOnWorkerIf(true);
    const request = { list: 'property-values', limit, cursor };
    const { rows, ...rest } = await readIndexPage(context, request, async (slice) =>
      context.vault.index.propertyValues(name, { ...slice, excluded: await exclusionOf(context) }),
    );
    return { values: rows, ...rest };
  },
});
