import * as z from 'zod';
import type { Graph, Tree } from '../shapes/finding';
import { defineOperation } from './core/operation';
import { excludedTest, exclusionOf } from './settings/excluded-files';

/** Views of the whole vault at once, for the web app. */

export const getTree = defineOperation({
  name: 'get_tree',
  requires: 'read',
  input: z.strictObject({}),
  async run(context): Promise<Tree> {
    const { vault, caller } = context;
    await vault.indexed('briefly');
    const [isExcluded, tree] = [await excludedTest(context), await vault.index.tree(caller.folders)];
    for (const file of tree.files) if (isExcluded(file.path)) file.excluded = true;
    return tree;
  },
});

export const getGraph = defineOperation({
  name: 'get_graph',
  requires: 'read',
  input: z.strictObject({}),
  async run(context): Promise<Graph> {
    const { vault, caller } = context;
    await vault.indexed('briefly');
    return vault.links.graph(caller.folders, await exclusionOf(context));
  },
});
