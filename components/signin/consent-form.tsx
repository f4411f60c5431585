import type { ReactNode } from 'react';
import { nameOf } from '@/lib/markdown/paths';
import type { AccessLevel } from '@/lib/shapes/account';
import { Button } from '../ui/button';

const LEVELS: Record<AccessLevel, [name: string, text: string]> = {
  read: ['Read only', 'It can read and search.'],
  propose: ['Propose for review', 'Its changes wait in your inbox.'],
  write: ['Read and write', 'You can see and undo what it changes.'],
};
const CHOICE = 'flex items-baseline gap-2.5 py-1 [&>input]:translate-y-0.5 [&>input]:accent-accent';
const LISTED_FOLDERS = 200;

interface Props {
  /** The client's authorization request, which is posted back unchanged. */
  request: string;
  user: { id: string; name: string };
  /** The site that publishes the client's metadata document, if it has one. */
  publisher: string | undefined;
  host: string;
  isLocal: boolean;
  levels: AccessLevel[];
  folders: string[];
  /** The access level chosen before, if the form is shown again because its folders were invalid. */
  retry: AccessLevel | undefined;
}

const depthOf = (path: string): number => path.split('/').length - 1;

/** The folders to offer, each after its parent. In a large vault, only those nearest the root. */
function listed(folders: string[]): string[] {
  const key = (path: string): string => path.toLowerCase().replaceAll('/', '\0');
  return folders
    .toSorted((a, b) => depthOf(a) - depthOf(b))
    .slice(0, LISTED_FOLDERS)
    .sort((a, b) => (key(a) < key(b) ? -1 : 1));
}

export function ConsentForm({
  request,
  user,
  publisher,
  host,
  isLocal,
  levels,
  folders,
  retry,
}: Props): ReactNode {
  return (
    <form method="post" action="/api/oauth/consent" className="flex flex-col gap-4 wrap-anywhere">
      <input type="hidden" name="request" value={request} />
      <input type="hidden" name="user" value={user.id} />
      <p>
        It asks for access to the notes of <strong>{user.name}</strong>.{' '}
        {publisher
          ? `Its name comes from ${publisher}.`
          : 'The app chose this name itself, and it has not been verified.'}
      </p>
      <p className="rounded-lg bg-accent-soft px-3.5 py-2.5">
        Access goes to <strong>{host}</strong>
        {isLocal && ', a program on this computer'}. Allow it only if you have just asked it to connect.
      </p>
      <fieldset>
        <legend className="font-semibold">Access</legend>
        {levels.map((level) => (
          <label key={level} className={CHOICE}>
            <input
              type="radio"
              name="access"
              value={level}
              defaultChecked={level === (retry ?? levels.at(-1))}
            />
            <span>
              {LEVELS[level][0]} <span className="block text-ui text-muted">{LEVELS[level][1]}</span>
            </span>
          </label>
        ))}
      </fieldset>
      <fieldset className="group min-w-0">
        <legend className="font-semibold">Folders</legend>
        <label className={CHOICE}>
          <input type="radio" name="reach" value="all" defaultChecked={!retry} /> The whole vault
        </label>
        <label className={CHOICE}>
          <input type="radio" name="reach" value="some" defaultChecked={Boolean(retry)} /> Only some folders
        </label>
        <div className="mt-1 flex flex-col gap-2 pl-6 group-has-[[name=reach][value=all]:checked]:hidden">
          <div className="max-h-44 overflow-y-auto rounded-lg border border-line px-3 py-1 empty:hidden">
            {listed(folders).map((folder) => (
              <label key={folder} className={CHOICE} style={{ paddingLeft: `${depthOf(folder)}rem` }}>
                <input type="checkbox" name="folder" value={folder} aria-label={folder} /> {nameOf(folder)}
              </label>
            ))}
          </div>
          <input
            name="other"
            aria-label="Another folder"
            placeholder="Another folder, or a new one"
            className="field h-8"
          />
          {retry && (
            <p role="alert" className="text-danger">
              Choose 1 to 100 folders. Type a folder as a path from the vault’s root, such as Work/Plans.
            </p>
          )}
        </div>
      </fieldset>
      <div className="flex flex-row-reverse gap-2">
        <Button type="submit" name="decision" value="allow" look="primary">
          Allow
        </Button>
        <Button type="submit" name="decision" value="deny">
          Deny
        </Button>
      </div>
      <p className="text-ui text-muted">You can revoke its access at any time in Settings.</p>
    </form>
  );
}
