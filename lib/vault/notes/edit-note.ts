import * as z from 'zod';
import { unifiedDiff } from '../../markdown/diff';
import { editNote as applyEdit } from '../../markdown/edit-note';
import { type EditResult, editResult } from '../../shapes/notes';
import { changeText } from '../core/change-text';
import { notePathFor } from '../core/check-paths';
import * as fields from '../core/fields';
import { defineOperation } from '../core/operation';
import { fitText, jsonBytes } from '../core/paging';
import { assertSize } from '../core/preconditions';
import { withPromptWarnings } from '../prompts/catalog';

const DIFF_CUT = '\n[The edit is complete; the rest of its diff is left out.]';

export const editNote = defineOperation({
  name: 'edit_note',
  summary: 'Change part of a note',
  requires: 'write',
  route: { address: 'PATCH /api/notes/{path}', group: 'Notes' },
  takesOnlyNotes: true,
  input: z.strictObject({
    path: fields.notePath,
    operation: z.enum([
      'replace_text',
      'append',
      'prepend',
      'replace_section',
      'append_to_section',
      'set_properties',
    ]),
    text: fields.text.optional().describe('The new text'),
    find: fields.text.optional().describe('For replace_text: exact text that occurs once'),
    replace_all: z.boolean().optional(),
    section: fields.section,
    properties: fields.properties.optional().describe('For set_properties; null removes a key'),
    if_version: fields.ifVersion,
    reason: fields.reason,
  }),
  output: editResult,
  async run(context, { path: given, if_version, reason, ...edit }): Promise<EditResult> {
    const path = notePathFor(context, given);
    assertSize(context.limits, path, edit.text?.length ?? 0);
    const { change, before, after } = await changeText(context, {
      path,
      ifVersion: if_version,
      reason,
      mustExist: true,
      editText: edit.text ?? '',
      rewrite(current = '') {
        if (edit.replace_all && edit.find && edit.text) {
          // Many matches times a long text would fill memory before the result could be measured.
          const matches = current.split(edit.find).length - 1;
          assertSize(context.limits, path, matches * edit.text.length);
        }
        return applyEdit(current, edit, context.limits);
      },
    });
    const written = await withPromptWarnings(context, change);
    const diff = unifiedDiff(change.path, before, after);
    const shown = fitText(diff, context.maxBytes - 2 * (jsonBytes(written) + DIFF_CUT.length));
    return { ...written, diff: shown.length === diff.length ? diff : shown + DIFF_CUT };
  },
});
