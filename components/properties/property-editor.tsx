import { useEffectEvent, useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { useStore } from 'zustand';
import { splitFrontmatter } from '@/lib/markdown/frontmatter';
import { readProperties, setProperties } from '@/lib/markdown/properties';
import {
  blankProperty,
  orderedProperties,
  removeProperties,
  renameProperty,
} from '@/lib/markdown/property-edits';
import { useMarks } from '../agents/marks';
import type { NoteDocument } from '../document/note-document';
import { takeHeldKeys } from '../editor/held-keys';
import { toast } from '../ui/toasts';
import { changeNote, stepHistory, textEditors } from './change-note';
import { focusField, replayKeys, rowsIn } from './focus';
import { PropertyRow } from './property-row';
import { AddButton } from './property-table';
import { requestField, useFieldRequest, type FieldRequest, type Place } from './requests';
import { handleRowKey, type RowActions } from './row-keys';

/** React's keys for rows. A row takes its key along when it is named or renamed, and so keeps its fields. */
class RowKeys {
  private readonly keys = new Map<string | undefined, number>();
  private next = 0;

  of(name: string | undefined): number {
    const key = this.keys.get(name) ?? this.next++;
    this.keys.set(name, key);
    return key;
  }

  move(from: string | undefined, to: string): void {
    this.keys.set(to, this.of(from));
    this.keys.delete(from);
  }
}

function valueIn(text: string, name: string): unknown {
  const { metadata } = readProperties(text);
  return Object.hasOwn(metadata, name) ? metadata[name] : null;
}

/** The properties of an open note, at its top or in the right pane. */
export function PropertyEditor({ document, place }: { document: NoteDocument; place: Place }): ReactNode {
  const path = useStore(document.store, (state) => state.path);
  const head = useStore(document.store, ({ text }) => text.slice(0, splitFrontmatter(text).bodyOffset));
  const [entries, [problem]] = useMemo(
    () => [orderedProperties(head), readProperties(head).warnings],
    [head],
  );
  const request = useFieldRequest((state) => (state.request?.place === place ? state.request : undefined));
  const marked = useMarks(document)?.properties;
  const root = useRef<HTMLDivElement>(null);
  const [keys] = useState(() => new RowKeys());
  const [isAdding, setAdding] = useState(false);
  const [selection, select] = useState<{ anchor: number; head: number }>();
  const names = entries.map(([name]) => name);

  const isSelected = (index: number): boolean =>
    selection !== undefined && (index - selection.anchor) * (index - selection.head) <= 0;
  const rowNamed = (name: string): HTMLElement | undefined =>
    rowsIn(root.current).findLast((row) => row.dataset.property === name);

  function toBody(): void {
    const editor = textEditors.get(document);
    if (editor) editor.focusBody();
    else window.document.querySelector<HTMLElement>('.note-scroller')?.focus();
  }

  /** The row with the focus may go, and the keys then need another place. */
  function keepingFocus(index: number, change: () => void): void {
    flushSync(change);
    select(undefined);
    if (root.current?.contains(window.document.activeElement)) return;
    const rows = rowsIn(root.current);
    const row = rows[index] ?? rows.at(-1);
    if (row) row.focus();
    else toBody();
  }

  function remove(index: number, removed: string[]): void {
    keepingFocus(index, () => changeNote(document, (text) => removeProperties(text, removed)));
  }

  function update(name: string, change: (value: unknown) => unknown): boolean {
    return changeNote(document, (text) => {
      const value = change(valueIn(text, name));
      return value === null ? blankProperty(text, name) : setProperties(text, { [name]: value });
    });
  }

  function giveName(old: string | undefined, name: string): boolean {
    if (old === undefined && names.includes(name)) {
      setAdding(false);
      queueMicrotask(() => focusField(rowNamed(name), 'value'));
      return true;
    }
    const isNamed = changeNote(document, (text) =>
      old === undefined ? blankProperty(text, name) : renameProperty(text, old, name),
    );
    if (isNamed) {
      keys.move(old, name);
      setAdding(false);
    }
    return isNamed;
  }

  /** A new row that is left without a name goes. */
  function dropNewRow(): void {
    const row = rowNamed('');
    queueMicrotask(() => {
      if (row && row === window.document.activeElement) keepingFocus(names.length, () => setAdding(false));
      else setAdding(false);
    });
  }

  const answer = useEffectEvent(({ name, part = 'name' }: FieldRequest) => {
    const held = takeHeldKeys();
    if (problem) return toast(`${problem.message} Correct it in the note’s source first.`, { isError: true });
    if (name === undefined) flushSync(() => setAdding(true));
    const field = focusField(rowNamed(name ?? ''), part);
    if (!(field instanceof HTMLTextAreaElement)) field?.click();
    replayKeys(held);
  });

  useLayoutEffect(() => {
    if (!request) return;
    useFieldRequest.setState({ request: undefined });
    // Before the next key, but outside React's commit, in which nothing can be rendered at once.
    queueMicrotask(() => answer(request));
  }, [request]);

  const actions: RowActions = {
    extend: (from, to) => select({ anchor: selection?.anchor ?? from, head: to }),
    selectAll: () => select({ anchor: 0, head: names.length - 1 }),
    unselect: () => select(undefined),
    remove: (index) =>
      remove(
        index,
        names.filter((_, at) => (selection ? isSelected(at) : at === index)),
      ),
    step: (direction, index) => keepingFocus(index, () => stepHistory(document, direction)),
    add: () => requestField({ place }),
    toBody,
  };

  const rows: [string | undefined, unknown][] = isAdding ? [...entries, [undefined, null]] : entries;
  if (problem || (rows.length === 0 && place === 'note')) return null;
  return (
    <div
      ref={root}
      role="group"
      aria-label="Properties"
      data-properties={place}
      className="properties"
      onKeyDown={(event) => !event.defaultPrevented && handleRowKey(event, actions) && event.preventDefault()}
      onPointerDown={actions.unselect}
      onBlur={({ relatedTarget }) =>
        !rowsIn(root.current).some((row) => row === relatedTarget) && actions.unselect()
      }
    >
      {rows.map(([name, value], index) => (
        <PropertyRow
          key={keys.of(name)}
          name={name ?? ''}
          value={value}
          path={path}
          names={names}
          isNew={name === undefined}
          isSelected={isSelected(index)}
          isMarked={name !== undefined && marked?.includes(name) === true}
          update={(change) => update(name ?? '', change)}
          rename={(newName) => giveName(name, newName)}
          remove={() => remove(index, [name ?? ''])}
          onNameLeft={dropNewRow}
        />
      ))}
      <AddButton place={place} />
    </div>
  );
}
