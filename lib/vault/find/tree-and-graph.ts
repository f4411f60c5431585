import * as z from 'zod';
import { type Graph, graph, type Tree, tree } from '../../shapes/finding';
import { defineOperation } from '../core/operation';
import { excludedTest, exclusionOf } from '../settings/excluded-files';

/** Views of the whole vault at once, for the web app. */

export const getTree = defineOperation({
  name: 'get_tree',
  summary: 'Every file and folder',
  requires: 'read',
  route: { address: 'GET /api/tree', group: 'Finding' },
  input: z.strictObject({}),
  output: tree,
  async run(context): Promise<Tree> {
    const { vault, caller } = context;
    await vault.indexed('briefly');
    const [isExcluded, whole] = [await excludedTest(context), await vault.index.tree(caller.folders)];
    for (const file of whole.files) if (isExcluded(file.path)) file.excluded = true;
    return whole;
  },
});

export const getGraph = defineOperation({
  name: 'get_graph',
  summary: 'The link graph',
  requires: 'read',
  route: { address: 'GET /api/graph', group: 'Finding' },
  input: z.strictObject({}),
  output: graph,
  async run(context): Promise<Graph> {
    const { vault, caller } = context;
    await vault.indexed('briefly');
    return vault.links.graph(caller.folders, await exclusionOf(context));
  },
});
