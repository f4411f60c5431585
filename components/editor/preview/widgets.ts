import { WidgetType, type EditorView } from '@codemirror/view';
import { Facet } from '@codemirror/state';
import { createStore, type StoreApi } from 'zustand';
import { NO_MACROS, type MacroSource } from '../../math/macro-scope';
import { clickedOffset } from './clicked-offset';

export type RenderedKind = 'inline' | 'embed' | 'block';

export interface Rendered {
  id: number;
  host: HTMLElement;
  kind: RenderedKind;
  source: string;
  macros: readonly MacroSource[];
  replaceSource(source: string): void;
}

/** The widgets now in an editor. Its React component fills them with what the reading view would show. */
export type RenderedStore = StoreApi<Rendered[]>;
export const renderedStore = Facet.define<RenderedStore>();
export const createRenderedStore = (): RenderedStore => createStore<Rendered[]>(() => []);

const PLAYERS = 'audio, video, iframe';
const CONTROLS = 'a, button, input, summary';
const cleanups = new WeakMap<HTMLElement, () => void>();
let nextId = 0;

export class RenderedWidget extends WidgetType {
  constructor(
    private readonly kind: RenderedKind,
    private readonly source: string,
    private readonly macros = NO_MACROS,
  ) {
    super();
  }

  override eq(other: RenderedWidget): boolean {
    return (
      other.kind === this.kind &&
      other.source === this.source &&
      JSON.stringify(other.macros) === JSON.stringify(this.macros)
    );
  }

  override get estimatedHeight(): number {
    return this.kind === 'block' ? 28 * this.source.split('\n').length : -1;
  }

  toDOM(view: EditorView): HTMLElement {
    const { kind, source, macros } = this;
    const host = document.createElement(kind === 'inline' || kind === 'embed' ? 'span' : 'div');
    host.className = `md-rendered md-rendered-${kind}`;
    host.onmousedown = (event) => {
      if (event.button !== 0 || (event.target as Element).closest(PLAYERS)) return;
      // Keep the editor focused. A blur would hide the markup at the cursor and shift the layout during the
      // click.
      event.preventDefault();
      if ((event.target as Element).closest(CONTROLS)) return;
      const anchor = view.posAtDOM(host) + (kind === 'block' ? clickedOffset(host, source, event) : 0);
      view.focus();
      view.dispatch({ selection: { anchor }, userEvent: 'select.pointer' });
    };
    function replaceSource(insert: string): void {
      const from = view.posAtDOM(host);
      view.dispatch({ changes: { from, to: from + source.length, insert }, filter: false });
    }

    const [store] = view.state.facet(renderedStore);
    const resizes = new ResizeObserver(() => view.requestMeasure());
    resizes.observe(host);
    store?.setState((all) => [...all, { id: nextId++, host, kind, source, macros, replaceSource }], true);
    cleanups.set(host, () => {
      resizes.disconnect();
      store?.setState((all) => all.filter((each) => each.host !== host), true);
    });
    return host;
  }

  override destroy(host: HTMLElement): void {
    cleanups.get(host)?.();
  }
}

/** Replaces `<br>`, which is how a table's cell holds several lines. */
export class LineBreakWidget extends WidgetType {
  override eq(): boolean {
    return true;
  }

  override get lineBreaks(): number {
    return 1;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), { className: 'md-break' });
  }
}

/** Replaces a task's `[ ]` with a checkbox. */
export class CheckboxWidget extends WidgetType {
  constructor(private readonly marker: string) {
    super();
  }

  override eq(other: CheckboxWidget): boolean {
    return other.marker === this.marker;
  }

  toDOM(view: EditorView): HTMLElement {
    const checked = this.marker !== '[ ]';
    const holder = Object.assign(document.createElement('span'), { className: 'md-marker' });
    const box = Object.assign(document.createElement('input'), {
      type: 'checkbox',
      className: 'task-checkbox',
      checked,
    });
    box.ariaLabel = 'Task';
    box.tabIndex = -1;
    box.onmousedown = (event) => event.preventDefault();
    box.onclick = () => {
      const start = view.posAtDOM(holder);
      const from = start + view.state.sliceDoc(start, view.state.doc.lineAt(start).to).indexOf(this.marker);
      view.dispatch({ changes: { from, to: from + this.marker.length, insert: checked ? '[ ]' : '[x]' } });
    };
    holder.append(box);
    return holder;
  }
}
