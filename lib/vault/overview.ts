import * as z from 'zod';
import type { Graph, Tree } from '../shapes/finding';
import { defineOperation } from './core/operation';

/** Views of the whole vault at once, for the web app. */

export const getTree = defineOperation({
  name: 'get_tree',
  requires: 'read',
  input: z.strictObject({}),
  async run({ vault, caller }): Promise<Tree> {
    await vault.indexed('briefly');
    return vault.index.tree(caller.folders);
  },
});

export const getGraph = defineOperation({
  name: 'get_graph',
  requires: 'read',
  input: z.strictObject({}),
  async run({ vault, caller }): Promise<Graph> {
    await vault.indexed('briefly');
    return vault.links.graph(caller.folders);
  },
});
