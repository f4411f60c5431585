import type { ReactNode } from 'react';
import { Button } from '../ui/button';

interface Props {
  text: string;
  onChange: (text: string) => void;
  action: string;
  onSave: (text: string) => unknown;
  onCancel: () => void;
}

/** A text box in which the owner writes a note's text, instead of choosing either side of a diff. */
export function TextEdit({ text, onChange, action, onSave, onCancel }: Props): ReactNode {
  return (
    <div className="flex flex-col gap-2">
      <textarea
        aria-label="Your version"
        autoFocus
        spellCheck={false}
        className="field field-sizing-content h-auto max-h-[28rem] min-h-32 px-3 py-1.5 font-mono text-xs/5"
        value={text}
        onChange={(event) => onChange(event.target.value)}
      />
      <div className="flex gap-2">
        <Button look="primary" onClick={() => onSave(text)}>
          {action}
        </Button>
        <Button onClick={onCancel}>Cancel</Button>
      </div>
    </div>
  );
}
