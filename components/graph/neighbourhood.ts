import type { Graph } from '@/lib/shapes/finding';

function only({ nodes, edges }: Graph, kept: Set<number>): Graph {
  const renumbered = new Map([...kept].map((old, fresh) => [old, fresh]));
  return {
    nodes: [...kept].flatMap((index) => nodes[index] ?? []),
    edges: edges.flatMap(([from, to]): Graph['edges'] => {
      const [a, b] = [renumbered.get(from), renumbered.get(to)];
      return a === undefined || b === undefined ? [] : [[a, b]];
    }),
  };
}

/** A note and those within `depth` links of it, in either direction. The note comes first. */
export function neighbourhood(graph: Graph, path: string, depth: number): Graph {
  const centre = graph.nodes.findIndex((node) => node.path === path);
  const reached = new Set(centre < 0 ? [] : [centre]);
  for (let step = 0; step < depth; step++) {
    const touching = graph.edges.filter(([from, to]) => reached.has(from) || reached.has(to));
    for (const index of touching.flat()) reached.add(index);
  }
  return only(graph, reached);
}

export function withoutOrphans(graph: Graph): Graph {
  return only(graph, new Set(graph.edges.filter(([from, to]) => from !== to).flat()));
}
