import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { CodeBlock } from '../markdown/code-block';
import type { ClientConfig } from './client-configs';

export function ClientTabs({ configs }: { configs: ClientConfig[] }): ReactNode {
  return (
    <Tabs.Root defaultValue="0" className="mt-4">
      <Tabs.List aria-label="Client" className="flex flex-wrap gap-0.5">
        {configs.map(({ client }, index) => (
          <Tabs.Trigger key={client} value={String(index)} className="icon-button w-auto px-1.5 font-medium">
            {client}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {configs.map(({ client, where, language, text }, index) => (
        <Tabs.Content
          key={client}
          value={String(index)}
          className="[&_.code-block]:mb-0 [&_.copy-button]:opacity-100 [&_pre]:pr-10 [&_pre]:text-xs [&_pre]:wrap-anywhere [&_pre]:whitespace-pre-wrap"
        >
          <p className="my-2.5 text-muted">{where}</p>
          <CodeBlock code={text} language={language} />
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}
