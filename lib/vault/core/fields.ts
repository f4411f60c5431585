import * as z from 'zod';

/** Input fields that several operations share. Models read the descriptions. */

/** A lone surrogate has no encoding, and would be saved as something else. */
export const text = z.string().refine((value) => !/\p{Cs}/u.test(value), 'holds half of a surrogate pair');

export const notePath = z.string().describe('From the vault root, such as "Projects/Plan.md"');

export const properties = z.record(z.string(), z.unknown());

export const version = z.number().int().min(1);

export const ifVersion = z
  .number()
  .int()
  .min(0)
  .optional()
  .describe('The version you read; 0 to create only');

export const reason = z.string().max(1000).optional().describe('Why; shown to the owner in history');

export const section = z.string().max(2000).optional().describe('A heading, "Parent#Child" or "^block-id"');

export const paging = {
  limit: z.number().int().min(1).optional(),
  cursor: z.string().max(8000).optional().describe('The next_cursor of the page before'),
};
