import { useState, type ReactNode } from 'react';
import { useSession } from '../api/session';
import { Button } from '../ui/button';
import { Section, Setting } from './section';
import { deleteAccount, exportVault, signOut } from './upkeep';

const CONFIRMATION = 'delete';

function DeleteAccount({ onCancel }: { onCancel: () => void }): ReactNode {
  const [typed, setTyped] = useState('');
  const [isDeleting, setDeleting] = useState(false);
  async function confirm(): Promise<void> {
    setDeleting(true);
    await deleteAccount();
    setDeleting(false);
  }
  return (
    <div role="group" aria-label="Delete account" className="flex flex-col items-start gap-3 p-4">
      <p className="font-medium">Delete your account?</p>
      <p className="text-muted">
        Your notes, attachments, history and tokens are removed from this server for good. Export your files
        first to keep them, and wait for the download to finish.
      </p>
      <Button autoFocus onClick={() => void exportVault()}>
        Export my files
      </Button>
      <div className="flex flex-wrap items-end gap-2">
        <label className="flex flex-col gap-1 font-medium">
          Type “{CONFIRMATION}” to confirm
          <input value={typed} onChange={({ target }) => setTyped(target.value)} className="field h-8" />
        </label>
        <Button
          look="danger"
          disabled={isDeleting || typed.trim().toLowerCase() !== CONFIRMATION}
          onClick={() => void confirm()}
        >
          Delete my account
        </Button>
        <Button onClick={onCancel}>Cancel</Button>
      </div>
    </div>
  );
}

export function AccountSettings(): ReactNode {
  const user = useSession((session) => session.user);
  const [isAsking, setAsking] = useState(false);
  return (
    <Section title="Account">
      <Setting
        title={`Signed in as ${user.name}`}
        text={user.id !== user.name && `Your user id is ${user.id}`}
      >
        <Button onClick={() => void signOut()}>Sign out</Button>
      </Setting>
      <Setting
        title="All browsers"
        text="Signs you out of every browser, including this one. Agents’ tokens keep working."
      >
        <Button onClick={() => void signOut({ everywhere: true })}>Sign out everywhere</Button>
      </Setting>
      {isAsking ? (
        <DeleteAccount onCancel={() => setAsking(false)} />
      ) : (
        <Setting title="Delete account" text="Removes you and your vault from this server.">
          <Button onClick={() => setAsking(true)}>Delete…</Button>
        </Setting>
      )}
    </Section>
  );
}
