import { useMutation } from '@tanstack/react-query';
import type { ReactNode, SubmitEvent } from 'react';
import type { IssuedToken } from '@/lib/shapes/account';
import type { Policy } from '@/lib/shapes/policy';
import { refetch } from '../api/queries';
import { request } from '../api/request';
import { Button } from '../ui/button';
import { useKeptForm } from '../ui/kept';

const LABEL = 'flex min-w-0 flex-col gap-1 font-medium';

const SAFEGUARDS = {
  deletions: 'Ask me before it deletes anything',
  secrets: 'Refuse text with secrets or personal data',
};

function policyFrom(form: FormData): Policy | undefined {
  const review = { action: 'require_approval' } as const;
  const policy: Policy = {
    ...(form.has('deletions') && { tools: { delete_note: review, delete_folder: review } }),
    ...(form.has('secrets') && { all: { scan: 'strict' } }),
  };
  return Object.keys(policy).length > 0 ? policy : undefined;
}

function issue(form: FormData): Promise<IssuedToken> {
  const text = (name: string): string => String(form.get(name)).trim();
  const folders = text('folders')
    .split('\n')
    .map((folder) => folder.trim())
    .filter(Boolean);
  return request('POST', '/api/tokens', {
    name: text('name'),
    access: text('access'),
    days: Number(text('days')),
    folders,
    policy: policyFrom(form),
    link: form.has('link'),
  });
}

export function TokenForm({ onIssued }: { onIssued: (token: IssuedToken) => void }): ReactNode {
  const keptForm = useKeptForm('token');
  const { mutate, isPending, error } = useMutation({ mutationFn: issue, networkMode: 'always' });

  function onSubmit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    mutate(new FormData(form), {
      onSuccess(token) {
        form.reset();
        onIssued(token);
        void refetch('tokens');
      },
    });
  }

  return (
    <form
      ref={keptForm}
      onSubmit={onSubmit}
      className="grid grid-cols-2 items-end gap-3 p-4 sm:grid-cols-[4fr_4fr_3fr]"
    >
      <label className={`${LABEL} max-sm:col-span-2`}>
        Token name
        <input name="name" required maxLength={100} placeholder="Research agent" className="field h-8" />
      </label>
      <label className={LABEL}>
        Access
        <select name="access" className="field h-8">
          <option value="write">Read and write</option>
          <option value="propose">Propose for review</option>
          <option value="read">Read only</option>
        </select>
      </label>
      <label className={LABEL}>
        Expires in
        <select name="days" defaultValue="90" className="field h-8">
          {[7, 30, 90, 365].map((days) => (
            <option key={days} value={days}>
              {days} days
            </option>
          ))}
        </select>
      </label>
      <div className="col-span-full flex flex-wrap gap-x-5 gap-y-1">
        {Object.entries(SAFEGUARDS).map(([name, label]) => (
          <label key={name} className="flex items-center gap-2">
            <input type="checkbox" name={name} className="task-checkbox" /> {label}
          </label>
        ))}
      </div>
      <div className="group col-span-full">
        <label className="flex items-center gap-2">
          <input type="checkbox" name="link" className="task-checkbox" /> Put the token in the URL (for
          clients that cannot set headers)
        </label>
        <p className="mt-2 hidden rounded-lg bg-caution px-3 py-2 group-has-checked:block">
          Anyone who sees the URL can use it, and URLs end up in browser histories and proxy logs. Give the
          token as little access and as short a life as you can.
        </p>
      </div>
      <label className={`${LABEL} col-span-2`}>
        Only these folders
        <textarea
          name="folders"
          rows={1}
          placeholder="One per line, or none for the whole vault"
          className="field field-sizing-content h-auto min-h-8 resize-none py-1"
        />
      </label>
      <Button type="submit" look="primary" disabled={isPending} className="max-sm:col-span-2">
        Create token
      </Button>
      {error && (
        <p role="alert" className="col-span-full text-danger">
          {error.message}
        </p>
      )}
    </form>
  );
}
