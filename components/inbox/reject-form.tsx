import type { ReactNode } from 'react';
import { Button } from '../ui/button';

export function RejectForm({
  action,
  comment,
  onChange,
  onReject,
  onCancel,
}: {
  action: string;
  comment: string;
  onChange: (comment: string) => void;
  onReject: (comment: string) => unknown;
  onCancel: () => void;
}): ReactNode {
  return (
    <form
      className="flex w-full flex-wrap gap-2"
      onSubmit={(event) => {
        event.preventDefault();
        onReject(comment);
      }}
    >
      <input
        value={comment}
        onChange={({ target }) => onChange(target.value)}
        aria-label="Comment"
        autoFocus
        maxLength={2000}
        placeholder="Tell the agent why (optional)"
        className="field h-8 min-w-48 flex-1"
      />
      <Button type="submit" look="danger">
        {action}
      </Button>
      <Button onClick={onCancel}>Cancel</Button>
    </form>
  );
}
