import * as z from 'zod';
import type { RunCall } from '../../shapes/activity';
import { paging } from '../core/fields';
import { defineOperation } from '../core/operation';
import { readPage } from '../core/paging';
import { presentCalls, requireRun } from './runs';

/** A page of a run's calls as JSON Lines. Diffs are left out, since they hold notes' text. */
export const exportCalls = defineOperation({
  name: 'export_calls',
  summary: "One page of a run's calls, as lines of JSON",
  requires: 'owner',
  input: z.strictObject({ id: z.string(), cursor: paging.cursor }),
  output: z.object({ lines: z.string(), next_cursor: z.string().optional() }),
  async run(context, { id, cursor }): Promise<{ lines: string; next_cursor?: string }> {
    const { activity, history } = context.vault;
    const { actor } = await requireRun(context, id);
    const { rows, ...rest } = await readPage(context, { list: 'calls', limit: 500, cursor }, (slice) =>
      activity.calls(id, slice),
    );
    const calls = await presentCalls(context, rows, await history.changesOf(id), {
      diffOf: async () => '',
      mostFiles: Infinity,
    });
    const toLine = (call: RunCall): string =>
      JSON.stringify({ run_id: id, actor: actor.name, actor_id: actor.id, ...call }, (key, value: unknown) =>
        key === 'diff' ? undefined : value,
      );
    return { lines: calls.map((call) => `${toLine(call)}\n`).join(''), ...rest };
  },
});
