import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { PromptSummary } from '@/lib/shapes/prompts';
import { Warnings } from '../note/warnings';
import { Section } from '../settings/section';
import { Button } from '../ui/button';
import { Pending } from '../ui/states';
import { showFile } from '../workspace/tabs';
import { Comparison } from './comparison';
import { Labels } from './labels';
import { newPrompt } from './new-prompt';
import { LIVE_COUNTS, versionsQuery } from './queries';
import { VersionTable } from './version-table';

function History({ prompt, path }: { prompt: PromptSummary; path: string }): ReactNode {
  const query = useQuery({ ...versionsQuery(path), ...LIVE_COUNTS });
  if (!query.data) return <Pending query={query} label="versions" />;
  const sound = query.data.filter(({ problem }) => problem === undefined);
  return (
    <>
      {sound.length > 0 && (
        <>
          <Section
            title="Labels"
            text="Agents get the version labelled production, or the latest if none is."
          >
            <Labels path={path} labels={prompt.labels} versions={sound} />
          </Section>
          <Comparison prompt={prompt} versions={sound} />
        </>
      )}
      <Section title="Versions">
        <VersionTable versions={query.data} />
      </Section>
    </>
  );
}

export function PromptDetail({ prompt }: { prompt: PromptSummary }): ReactNode {
  const { name, path, description, tags, model, status, source, warnings } = prompt;
  const settings = Object.entries(model ?? {}).map(
    ([key, value]) => `${key}: ${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  return (
    <section aria-label={`The prompt ${name}`} className="@container min-w-0">
      <div className="mb-6 flex items-start justify-between gap-4">
        <div className="min-w-0 space-y-1 wrap-anywhere">
          <h2 className="text-lg font-semibold">{name}</h2>
          {description && <p>{description}</p>}
          {settings.length > 0 && <p className="text-muted">Model {settings.join(' · ')}</p>}
          {status === 'disabled' && (
            <p className="text-muted">Its note has “enabled: false”, so agents do not see it.</p>
          )}
          <p className="flex flex-wrap gap-1.5 empty:hidden">
            {tags.map((tag) => (
              <span key={tag} className="chip">
                #{tag}
              </span>
            ))}
          </p>
        </div>
        {path ? (
          <Button title={path} onClick={() => showFile(path)}>
            Open the note
          </Button>
        ) : (
          <Button onClick={() => void newPrompt(name, source)}>Edit a copy</Button>
        )}
      </div>
      <Warnings warnings={warnings} />
      {path ? (
        <History prompt={prompt} path={path} />
      ) : (
        <Comparison prompt={prompt} versions={[{ ...prompt, labels: [] }]} />
      )}
    </section>
  );
}
