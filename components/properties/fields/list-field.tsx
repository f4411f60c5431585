import { X } from 'lucide-react';
import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { focusField, focusRow } from '../focus';
import { ListItem } from '../property-value';
import type { Source } from '../suggestions';
import { isBlank, itemsOf, splitTags, typedValue, typeOfValue } from '../types';
import type { FieldProps } from './field-props';
import { TextBox } from './text-box';

export function ListField({ name, value, field, path, update }: FieldProps): ReactNode {
  const root = useRef<HTMLDivElement>(null);
  const [edited, setEdited] = useState<{ index: number; item: unknown }>();
  const items = itemsOf(value, field);
  const source: Source =
    field === 'tags' ? { of: 'tags', taken: items } : { of: 'values', name, taken: items };

  /** Puts the typed items in place of an old one, or at the end. Someone else may have moved the old one. */
  function put(text: string, old?: { index: number; item: unknown }): boolean {
    const typed = field === 'tags' ? splitTags(text) : text.split('\n').flatMap((line) => line.trim() || []);
    const wasNumber = typeOfValue(old?.item) === 'number';
    return update((now) => {
      const all = itemsOf(now, field);
      const at = old && all[old.index] === old.item ? old.index : all.indexOf(old?.item);
      const others = at < 0 ? all : all.toSpliced(at, 1);
      const added = [...new Set(typed)]
        .map((each) => (wasNumber ? typedValue(each, 'number') : each))
        .filter((each) => !others.includes(each));
      const changed = others.toSpliced(at < 0 ? others.length : at, 0, ...added);
      return changed.length > 0 ? changed : null;
    });
  }

  function focusEnd(): void {
    focusField(root.current, 'value');
  }

  function remove(index: number): void {
    focusEnd();
    put('', { index, item: items[index] });
  }

  /** The arrows move among the items and the box after them. */
  function onKeyDown(event: KeyboardEvent): void {
    const { key, target, ctrlKey, metaKey, altKey } = event;
    const stops = [...(root.current?.querySelectorAll<HTMLElement>('[data-index], [data-part]') ?? [])];
    const at = stops.indexOf(target as HTMLElement);
    if (at < 0 || ctrlKey || metaKey || altKey) return;
    const index = Number(stops[at]?.dataset.index);
    if (target instanceof HTMLTextAreaElement) {
      if (target.value !== '' || (key !== 'Backspace' && key !== 'ArrowLeft')) return;
      stops[at - 1]?.focus();
    } else if (key === 'ArrowLeft' || key === 'ArrowRight')
      stops[at + (key === 'ArrowLeft' ? -1 : 1)]?.focus();
    else if (key === 'Backspace' || key === 'Delete') remove(index);
    else if (key === 'Enter') flushSync(() => setEdited({ index, item: items[index] }));
    else return;
    event.preventDefault();
  }

  const isEmpty = items.every(isBlank);
  const shown = edited && edited.index >= items.length ? [...items, edited.item] : items;
  return (
    <div ref={root} className="contents" onKeyDown={onKeyDown}>
      {shown.map((item, index) =>
        edited && Math.min(edited.index, shown.length - 1) === index ? (
          <div
            key="edited"
            className="min-w-24"
            onFocus={({ target }) => target instanceof HTMLTextAreaElement && target.select()}
          >
            <TextBox
              autoFocus
              isItem
              label={`Item of ${name}`}
              text={String(edited.item)}
              path={path}
              source={source}
              write={(text) => put(text, edited)}
              onDone={focusEnd}
              onLeave={() => setEdited(undefined)}
            />
          </div>
        ) : (
          !isBlank(item) && (
            <div
              key={index}
              tabIndex={-1}
              data-index={index}
              className="property-item"
              onClick={({ target }) =>
                !(target as Element).closest('a, button') && setEdited({ index, item })
              }
            >
              <ListItem item={item} field={field} path={path} />
              <button
                type="button"
                tabIndex={-1}
                aria-label={`Remove ${String(item)}`}
                className="property-item-end"
                onClick={({ currentTarget }) => {
                  // Not the box, which would bring up a phone's keyboard.
                  focusRow(currentTarget);
                  put('', { index, item });
                }}
              >
                <X className="size-3" />
              </button>
            </div>
          )
        ),
      )}
      <TextBox
        isItem
        part="value"
        label={`Add to ${name}`}
        placeholder={isEmpty ? 'Empty' : undefined}
        text=""
        path={path}
        source={source}
        write={put}
        onDone={(box, text) => text === '' && focusRow(box)}
      />
    </div>
  );
}
