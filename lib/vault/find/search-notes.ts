import * as z from 'zod';
import { describeLimit } from '../../config';
import { TephraError } from '../../errors';
import { parseQuery } from '../../markdown/search/parse-query';
import type { Query } from '../../markdown/search/query';
import { type SearchResults, searchResults } from '../../shapes/finding';
import { paging } from '../core/fields';
import { defineOperation } from '../core/operation';
import { readIndexPage } from '../core/paging';
import { exclusionOf } from '../settings/excluded-files';

export const searchNotes = defineOperation({
  name: 'search_notes',
  summary: 'Search',
  requires: 'read',
  route: { address: 'GET /api/search', group: 'Finding', input: z.object({ q: z.string(), ...paging }) },
  aliases: ['search'],
  input: z.strictObject({ query: z.string(), ...paging }),
  output: searchResults,
  async run(context, { query, limit = 20, cursor }): Promise<SearchResults> {
    const { limits, vault } = context;
    if (query.length > limits.queryCharacters) {
      const most = describeLimit(limits, 'queryCharacters');
      throw new TephraError(
        'too_large',
        `The query is too long: the limit in characters is ${most}. Shorten it.`,
      );
    }
    const parsed = parseQuery(query, limits.queryDepth);
    if (parsed.kind === 'too-deep') {
      const most = describeLimit(limits, 'queryDepth');
      throw new TephraError(
        'too_large',
        `The query nests too deeply: the limit in groups is ${most}. Flatten it.`,
      );
    }
    const search = async (
      asked: string | Query,
      page: { limit: number; cursor?: string },
    ): Promise<SearchResults> => {
      const { rows, ...rest } = await readIndexPage(context, { list: 'search', ...page }, async (slice) =>
        vault.index.search(asked, { ...slice, excluded: await exclusionOf(context) }),
      );
      return { results: rows, ...rest };
    };
    if (parsed.kind === 'words') return search(query, { limit, cursor });
    // A question that contains quotes parses as a strict query, which needs every word. If that finds nothing,
    // search its words.
    if (parsed.mayBeProse && (await search(parsed.query, { limit: 1 })).results.length === 0)
      return { ...(await search(query, { limit, cursor })), relaxed: true };
    return search(parsed.query, { limit, cursor });
  },
});
