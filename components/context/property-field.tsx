import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isBlank, PropertyItem } from '../note/property-value';

interface Props {
  name: string;
  value: unknown;
  path: string;
  onChange: (value: unknown) => void;
}

const INPUT = 'h-7 rounded-md px-2 placeholder:text-muted hover:bg-hover focus:bg-page';
const LISTS = /^(?:tags|aliases|cssclasses)$/i;

/** Converts typed text to a value. A number or text keeps its type, and a blank property's type is inferred. */
function typedValue(typed: string, before: unknown): unknown {
  const isOpen = isBlank(before);
  if (isOpen && (typed === 'true' || typed === 'false')) return typed === 'true';
  return (isOpen || typeof before === 'number') && String(Number(typed)) === typed ? Number(typed) : typed;
}

function ListField({ name, items, path, onChange }: Omit<Props, 'value'> & { items: unknown[] }): ReactNode {
  function add(input: HTMLInputElement): void {
    if (input.value.trim()) onChange([...items, input.value.trim()]);
    input.value = '';
  }
  return (
    <div className="flex flex-wrap items-center gap-1 pl-2">
      {items.map((item, index) => (
        <div key={index} className="chip flex items-center pr-0 [&_.tag]:bg-transparent [&_.tag]:p-0">
          <div className="min-w-0">
            <PropertyItem name={name} value={item} path={path} />
          </div>
          <button
            type="button"
            aria-label={`Remove ${String(item)}`}
            className="icon-button size-6"
            onClick={() => onChange(items.toSpliced(index, 1))}
          >
            <X className="size-3" />
          </button>
        </div>
      ))}
      <input
        aria-label={`Add to ${name}`}
        placeholder="Add…"
        className={`${INPUT} w-16 flex-1`}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && add(currentTarget)}
        onBlur={({ target }) => add(target)}
      />
    </div>
  );
}

/** Keeps the text being typed, even if someone else changes the value meanwhile. */
function TextField({
  name,
  text,
  onDone,
}: {
  name: string;
  text: string;
  onDone: (typed: string) => void;
}): ReactNode {
  const [typed, setTyped] = useState<string>();
  return (
    <input
      aria-label={name}
      value={typed ?? text}
      placeholder="Empty"
      className={`${INPUT} w-full text-ellipsis`}
      onChange={({ target }) => setTyped(target.value)}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
      onBlur={() => {
        if (typed !== undefined && typed !== text) onDone(typed);
        setTyped(undefined);
      }}
    />
  );
}

export function PropertyField({ value, ...props }: Props): ReactNode {
  const { name, path, onChange } = props;
  if (Array.isArray(value) || (isBlank(value) && LISTS.test(name))) {
    return <ListField {...props} items={[value].flat().filter((item) => !isBlank(item))} />;
  }
  if (typeof value === 'boolean') {
    return (
      <input
        type="checkbox"
        className="task-checkbox m-2"
        aria-label={name}
        checked={value}
        onChange={() => onChange(!value)}
      />
    );
  }
  const text = String(value ?? '');
  // A one-line field would corrupt nested and multi-line values, so they are edited in the note's text.
  if ((typeof value === 'object' && value !== null) || text.includes('\n')) {
    return (
      <div className="px-2 wrap-anywhere">
        <PropertyItem name={name} value={value} path={path} />
      </div>
    );
  }
  return <TextField name={name} text={text} onDone={(typed) => onChange(typedValue(typed, value))} />;
}
