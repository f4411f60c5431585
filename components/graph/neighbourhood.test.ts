import { expect, it } from 'vitest';
import type { Graph } from '@/lib/shapes/finding';
import { neighbourhood, withoutOrphans } from './neighbourhood';

const graph: Graph = {
  nodes: [...'abcde'].map((name) => ({ path: name, title: name })),
  edges: [
    [0, 1],
    [1, 2],
    [3, 2],
    [4, 4],
  ],
};
const links = ({ nodes, edges }: Graph) => edges.map(([from, to]) => nodes[from].path + nodes[to].path);

it('follows links both ways, to a depth', () => {
  expect(links(neighbourhood(graph, 'c', 1))).toEqual(['bc', 'dc']);
  expect(links(neighbourhood(graph, 'c', 2))).toEqual(['ab', 'bc', 'dc']);
  expect(neighbourhood(graph, 'missing', 2)).toEqual({ nodes: [], edges: [] });
});

it('counts a note that links only to itself as unlinked', () => {
  expect(withoutOrphans(graph).nodes.map(({ path }) => path)).toEqual([...'abcd']);
});
