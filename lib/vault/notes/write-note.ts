import * as z from 'zod';
import { TephraError } from '../../errors';
import { composeNote } from '../../markdown/compose-note';
import { isNotePath } from '../../markdown/paths';
import { type Written, written } from '../../shapes/notes';
import { isHeavyNote } from '../../workers/thresholds';
import { changeText } from '../core/change-text';
import { filePathFor, notePathFor } from '../core/check-paths';
import * as fields from '../core/fields';
import { defineOperation } from '../core/operation';
import { assertSize } from '../core/preconditions';
import { withPromptWarnings } from '../prompts/catalog';

export const writeNote = defineOperation({
  name: 'write_note',
  summary: 'Create or replace a note',
  requires: 'write',
  route: { address: 'PUT /api/notes/{path}', group: 'Notes' },
  takesOnlyNotes: true,
  input: z.strictObject({
    path: fields.notePath,
    body: fields.text.optional().describe('The Markdown after the frontmatter'),
    content: fields.text.optional().describe('The whole file, in place of body'),
    title: fields.text.optional(),
    metadata: fields.properties
      .optional()
      .describe('Frontmatter keys to set; null removes one; others are kept'),
    if_version: fields.ifVersion.describe('The version you read, or 0 to create only'),
    reason: fields.reason,
  }),
  output: written,
  async run(context, { path: given, if_version, reason, ...write }): Promise<Written> {
    const path = notePathFor(context, given);
    const text = write.body ?? write.content;
    if (text === undefined || (write.body !== undefined && write.content !== undefined)) {
      throw new TephraError(
        'invalid_input',
        'Give either "body" or "content", the whole file, but not both.',
      );
    }
    if (!isNotePath(given) && (await context.vault.find(filePathFor(context, given)))) {
      throw new TephraError(
        'invalid_path',
        `"${given}" is an attachment. Write it as one, or end the path in ".md".`,
      );
    }
    // No encoding takes fewer bytes than characters, so this can refuse before any work.
    assertSize(context.limits, path, text.length);
    context.restartOnWorkerIf(isHeavyNote(text));

    const { change } = await changeText(context, {
      path,
      ifVersion: if_version,
      reason,
      mustExist: false,
      rewrite: (current, spelled) => composeNote(spelled, current, write, context.limits),
    });
    return withPromptWarnings(context, change);
  },
});
