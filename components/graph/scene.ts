import Network from 'graphology';
import { inferSettings } from 'graphology-layout-forceatlas2';
import WorkerLayout from 'graphology-layout-forceatlas2/worker';
import Sigma from 'sigma';
import { foldName } from '@/lib/markdown/paths';
import type { Graph } from '@/lib/shapes/finding';
import { wantsNewTab } from '../ui/place-link';
import { displayName } from '../workspace/place';
import { openFile } from '../workspace/tabs';
import { drawLabels, type Label } from './labels';
import { readPalette, type Palette } from './palette';

interface Node {
  x: number;
  y: number;
  size: number;
  label: string;
}

export interface Emphasis {
  /** The note at the centre of a local graph. */
  centre?: string;
  /** Notes whose path lacks this text are dimmed. */
  filter?: string;
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const MAX_LABEL_LENGTH = 26;
/** The number of notes from which a graph is drawn with smaller nodes and thinner edges. */
const LARGE = 1000;

function shortened(label: string): string {
  return label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH - 1)}…` : label;
}

/** A graph drawn with WebGL, whose layout is computed in a worker. */
export class Scene {
  private network = new Network<Node>({ type: 'undirected' });
  private readonly sigma: Sigma<Node>;
  private readonly resizes = new ResizeObserver(() => this.sigma.resize().scheduleRefresh());
  private layout?: WorkerLayout;
  private layoutTimer?: ReturnType<typeof setTimeout>;
  private palette: Palette;
  private emphasis: Emphasis = {};
  private hovered?: string;
  /** Labels are collected during each frame, so that overlapping ones can be skipped. */
  private readonly labels: Label[] = [];

  constructor(private readonly container: HTMLElement) {
    this.palette = readPalette(container);
    this.sigma = new Sigma(this.network, container, {
      allowInvalidContainer: true,
      labelDensity: 0.8,
      labelGridCellSize: 110,
      labelRenderedSizeThreshold: 3.2,
      minEdgeThickness: 1,
      stagePadding: 56,
      minCameraRatio: 0.01,
      maxCameraRatio: 3,
      zIndex: true,
      defaultDrawNodeLabel: (_, { key, label, x, y, size, zIndex }) =>
        label &&
        key !== this.hovered &&
        this.labels.push({ text: shortened(label), x, y, size, rank: 100 * Number(zIndex) + size }),
      defaultDrawNodeHover: (context, { label, x, y, size }) =>
        label && drawLabels(context, [{ text: label, x, y, size, rank: 0 }], this.palette),
      nodeReducer: (path, node) => ({ ...node, ...this.lookOf(path) }),
      edgeReducer: (edge) => {
        const isLit = this.hovered !== undefined && this.network.hasExtremity(edge, this.hovered);
        return {
          size: this.network.order > LARGE ? 0.5 : 2.2,
          color: isLit ? this.palette.accent : this.palette.edge,
          zIndex: Number(isLit),
        };
      },
    });
    this.sigma.on('afterRender', () => {
      const context = this.sigma.getCanvases().labels?.getContext('2d');
      if (context) drawLabels(context, this.labels.splice(0), this.palette);
    });
    this.sigma.on('enterNode', ({ node }) => this.hover(node));
    this.sigma.on('leaveNode', () => this.hover(undefined));
    this.sigma.on('clickNode', ({ node, event }) => openFile(node, { newTab: wantsNewTab(event.original) }));
    this.resizes.observe(container);
  }

  /** Notes that are already in the graph keep their positions. */
  show({ nodes, edges }: Graph): void {
    this.stopLayout();
    this.hovered = undefined;
    const fresh = new Network<Node>({ type: 'undirected' });
    nodes.forEach(({ path }, index) => {
      const radius = 10 * Math.sqrt(index);
      const spiral = {
        x: radius * Math.cos(index * GOLDEN_ANGLE),
        y: radius * Math.sin(index * GOLDEN_ANGLE),
      };
      const { x, y } = this.network.hasNode(path) ? this.network.getNodeAttributes(path) : spiral;
      fresh.addNode(path, { x, y, size: 1, label: displayName(path) });
    });
    for (const [from, to] of edges) if (from !== to) fresh.mergeEdge(nodes[from]?.path, nodes[to]?.path);
    const smallest = nodes.length > LARGE ? 1 : nodes.length > 60 ? 2.5 : 4;
    fresh.updateEachNodeAttributes((path, node) => ({
      ...node,
      size: smallest + Math.min(8, Math.sqrt(fresh.degree(path)) * (nodes.length > LARGE ? 0.3 : 0.8)),
    }));
    this.network = fresh;
    this.sigma.setGraph(fresh);
    if (nodes.length > 1) this.startLayout();
  }

  restyle(emphasis: Emphasis): void {
    this.palette = readPalette(this.container);
    this.emphasis = { ...emphasis, filter: foldName(emphasis.filter?.trim() ?? '') };
    this.sigma.scheduleRefresh();
  }

  zoom(direction: 'in' | 'out' | 'fit'): void {
    const camera = this.sigma.getCamera();
    if (direction === 'fit') void camera.animatedReset();
    else void (direction === 'in' ? camera.animatedZoom() : camera.animatedUnzoom());
  }

  destroy(): void {
    this.stopLayout();
    this.resizes.disconnect();
    this.sigma.kill();
  }

  private startLayout(): void {
    const { order } = this.network;
    const settings = { ...inferSettings(order), barnesHutTheta: 1, gravity: order > LARGE ? 0.3 : 0.1 };
    this.layout = new WorkerLayout(this.network, { settings });
    this.layout.start();
    this.container.ariaBusy = 'true';
    this.layoutTimer = setTimeout(() => this.stopLayout(), Math.min(1500 + 4 * order, 20_000));
  }

  private stopLayout(): void {
    clearTimeout(this.layoutTimer);
    this.layout?.kill();
    this.layout = undefined;
    this.container.ariaBusy = 'false';
  }

  private hover(path: string | undefined): void {
    this.hovered = path;
    this.container.style.cursor = path ? 'pointer' : '';
    this.sigma.scheduleRefresh();
  }

  private lookOf(path: string): object {
    const { hovered, palette } = this;
    const { centre, filter } = this.emphasis;
    if (path === (hovered ?? centre)) return { color: palette.accent, forceLabel: true, zIndex: 2 };
    const isLit = hovered
      ? this.network.areNeighbors(path, hovered)
      : !filter || foldName(path).includes(filter);
    if (!isLit) return { color: palette.edge, label: null, zIndex: 0 };
    return {
      color: filter && !hovered ? palette.accent : palette.node,
      zIndex: 1,
      forceLabel: this.network.order <= 30,
    };
  }
}
