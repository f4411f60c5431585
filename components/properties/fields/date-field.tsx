import { ArrowUpRight } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { openDailyNote } from '../../templates/daily-note';
import { focusRow } from '../focus';
import { typeOfValue } from '../types';
import type { FieldProps } from './field-props';
import { useDraft } from './use-draft';

function showPicker(input: HTMLInputElement): void {
  try {
    input.showPicker();
  } catch {
    // Some browsers have no picker to show, and the date can still be typed.
  }
}

export function DateField({ name, value, field, update }: FieldProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const isTyping = useRef(false);
  const hasTime = field === 'datetime';
  const text = typeOfValue(value) === field ? String(value) : '';
  const { typed, type, commit } = useDraft((written) => {
    // Half a date reads as an empty one, and must not erase the value.
    if (written === text || (written === '' && input.current?.validity.badInput !== false)) return true;
    return update(() =>
      hasTime && written.length === '0000-00-00T00:00'.length ? `${written}:00` : written || null,
    );
  });

  return (
    <>
      <input
        ref={input}
        type={hasTime ? 'datetime-local' : 'date'}
        max={hasTime ? '9999-12-31T23:59' : '9999-12-31'}
        aria-label={name}
        data-part="value"
        data-typed={typed !== undefined || undefined}
        data-blank={!(typed ?? text) || undefined}
        className="property-date"
        value={typed ?? text}
        onClick={({ currentTarget }) => {
          isTyping.current = false;
          showPicker(currentTarget);
        }}
        onChange={({ target }) => {
          type(target.value);
          // A year being typed passes through 0002 and 0020, so only the picker's choice is written at once.
          if (!isTyping.current) commit();
        }}
        onKeyDown={(event) => {
          isTyping.current = event.key !== ' ';
          if (event.key !== 'Enter') return;
          event.preventDefault();
          focusRow(event.currentTarget);
        }}
        onBlur={commit}
      />
      {text && (
        <button
          type="button"
          aria-label={`Open the daily note of ${text.slice(0, 10)}`}
          title="Open this day’s note"
          className="property-icon"
          onClick={() => void openDailyNote(text.slice(0, 10))}
        >
          <ArrowUpRight />
        </button>
      )}
    </>
  );
}
