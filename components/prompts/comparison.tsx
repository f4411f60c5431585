import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { type ChangeObject, diffWordsWithSpace } from 'diff';
import { useMemo, useState, type ReactNode } from 'react';
import type { FilledPrompt, PromptSummary } from '@/lib/shapes/prompts';
import { Section } from '../settings/section';
import { useSettled } from '../ui/hooks';
import { useKept } from '../ui/kept';
import { ArgumentField } from './argument-field';
import { previewQuery } from './queries';
import { type VersionChoice, VersionSelect } from './version-select';

const NOTHING_TYPED: Record<string, string> = {};
const TYPING_MS = 200;
/** The time limit for a diff. Past it, the texts are shown without highlights so that the page does not freeze. */
const DIFF_MS = 200;

function asText({ messages }: FilledPrompt): string {
  const isChat = messages.some(({ role }) => role !== 'user');
  return messages
    .map(
      (message) =>
        (isChat ? `${message.role.toUpperCase()}\n` : '') +
        ('text' in message ? message.text : `[Image: ${message.image.path}]`),
    )
    .join('\n\n');
}

interface SideProps {
  query: UseQueryResult<FilledPrompt>;
  /** The diff of both versions. This side shows the common pieces and those of the kind `own`. */
  pieces: ChangeObject<string>[] | undefined;
  own: 'removed' | 'added';
  /** The control that selects the version. */
  children: ReactNode;
}

function Side({ query: { data, error }, pieces, own, children }: SideProps): ReactNode {
  const Mark = own === 'added' ? 'ins' : 'del';
  const look = `rounded-sm no-underline ${own === 'added' ? 'bg-success/20' : 'bg-danger/20'}`;
  const marked = pieces?.map((piece, index) =>
    piece[own] ? (
      <Mark key={index} className={look}>
        {piece.value}
      </Mark>
    ) : (
      !piece.added && !piece.removed && piece.value
    ),
  );
  return (
    <figure className="min-w-0 flex-1 space-y-3 p-4 wrap-anywhere">
      <figcaption className="empty:hidden">{children}</figcaption>
      {error ? (
        <p role="alert" className="text-danger">
          {error.message}
        </p>
      ) : (
        <p className="whitespace-pre-wrap">{marked ?? (data && asText(data))}</p>
      )}
      {data?.warnings.map(({ message }) => (
        <p key={message} className="text-xs text-muted">
          {message}
        </p>
      ))}
    </figure>
  );
}

/** Two versions side by side as an agent would get them, or the only one. `versions` is newest first. */
export function Comparison({
  prompt,
  versions,
}: {
  prompt: PromptSummary;
  versions: VersionChoice[];
}): ReactNode {
  const [typed = NOTHING_TYPED, setTyped] = useKept<Record<string, string>>(
    `arguments:${prompt.path ?? prompt.name}`,
  );
  const [chosen, choose] = useState<{ before?: number; after?: number }>({});
  const values = useSettled(typed, TYPING_MS);
  const [newest, previous] = versions.map(({ version }) => version);
  const after = chosen.after ?? newest ?? prompt.version;
  const before = chosen.before ?? (prompt.version === newest ? previous : prompt.version) ?? after;
  const canCompare = versions.length > 1;

  const options = { placeholderData: keepPreviousData, staleTime: 0, gcTime: 0 };
  const older = useQuery({ ...previewQuery(prompt, before, values), ...options });
  const newer = useQuery({ ...previewQuery(prompt, after, values), ...options });
  const pieces = useMemo(
    () =>
      older.data &&
      newer.data &&
      diffWordsWithSpace(asText(older.data), asText(newer.data), { timeout: DIFF_MS }),
    [older.data, newer.data],
  );
  const declared = [before, after].flatMap(
    (shown) => versions.find(({ version }) => version === shown)?.arguments ?? [],
  );
  const fields = [...new Map(declared.map((argument) => [argument.name, argument])).values()];

  return (
    <Section title={canCompare ? 'Compare' : 'Preview'}>
      {fields.length > 0 && (
        <div className="grid gap-3 p-4 @md:grid-cols-2">
          {fields.map((argument) => (
            <ArgumentField
              key={argument.name}
              argument={argument}
              value={Object.hasOwn(typed, argument.name) ? String(typed[argument.name]) : ''}
              onChange={(value) => setTyped({ ...typed, [argument.name]: value })}
            />
          ))}
        </div>
      )}
      <div className="flex divide-line @max-md:flex-col @max-md:divide-y @md:divide-x">
        {canCompare && (
          <Side query={older} pieces={pieces} own="removed">
            <VersionSelect
              aria-label="Compare from"
              versions={versions}
              value={before}
              onChange={(version) => choose({ ...chosen, before: version })}
            />
          </Side>
        )}
        <Side query={newer} pieces={pieces} own="added">
          {canCompare && (
            <VersionSelect
              aria-label="Compare to"
              versions={versions}
              value={after}
              onChange={(version) => choose({ ...chosen, after: version })}
            />
          )}
        </Side>
      </div>
    </Section>
  );
}
