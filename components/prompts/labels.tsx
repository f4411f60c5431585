import type { ReactNode, SubmitEvent } from 'react';
import { Setting } from '../settings/section';
import { Button } from '../ui/button';
import { useKeptForm } from '../ui/kept';
import { moveLabel } from './queries';
import { type VersionChoice, VersionSelect } from './version-select';

const USUAL = ['production', 'staging'];

interface Props {
  path: string;
  labels: Record<string, number>;
  /** Newest first. */
  versions: VersionChoice[];
}

export function Labels({ path, labels, versions }: Props): ReactNode {
  const form = useKeptForm(`label:${path}`);
  const newest = versions[0]?.version;
  const bare = versions.map((version) => ({ ...version, labels: [] }));

  function onSubmit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    void moveLabel(path, String(new FormData(event.currentTarget).get('label')), newest);
    event.currentTarget.reset();
  }

  return (
    <>
      {[...new Set([...USUAL, ...Object.keys(labels)])].map((label) => (
        <Setting key={label} title={label}>
          <VersionSelect
            aria-label={`Version labelled ${label}`}
            versions={bare}
            value={labels[label]}
            none="Not set"
            onChange={(version) => void moveLabel(path, label, version)}
          />
        </Setting>
      ))}
      <form ref={form} onSubmit={onSubmit} className="flex justify-between gap-3 px-4 py-3">
        <input
          name="label"
          required
          maxLength={40}
          aria-label="New label"
          placeholder="Another label"
          className="field h-8 min-w-0"
        />
        <Button type="submit">Add to version {newest}</Button>
      </form>
    </>
  );
}
