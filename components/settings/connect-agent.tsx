import { useQuery } from '@tanstack/react-query';
import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import type { IssuedToken } from '@/lib/shapes/account';
import { meQuery } from '../api/queries';
import { CodeBlock } from '../markdown/code-block';
import { CopyButton } from '../ui/copy-button';
import { Pending } from '../ui/states';
import { clientConfigs } from './client-configs';

function CopyField({ label, what, text }: { label: string; what: string; text: string }): ReactNode {
  return (
    <div className="mt-2 flex items-center gap-1">
      <input
        readOnly
        aria-label={label}
        value={text}
        className="field min-w-0 flex-1 font-mono"
        onFocus={({ target }) => target.select()}
      />
      <CopyButton text={text} label={`Copy ${what}`} />
    </div>
  );
}

export function ConnectByAddress(): ReactNode {
  const url = useQuery(meQuery).data?.mcp_url;
  return (
    <div className="p-4">
      <p>
        Paste this address into any MCP client. The client then opens Tephra, where you choose its access. For
        a script or an agent with no browser, create a token below.
      </p>
      <CopyField label="MCP address" what="the address" text={url ?? ''} />
    </div>
  );
}

export function ConnectAgent({ issued }: { issued?: IssuedToken }): ReactNode {
  const me = useQuery(meQuery);
  if (!me.data) return <Pending query={me} label="the configuration" />;
  const configs = clientConfigs(me.data.mcp_url, issued);

  return (
    <div className="p-4">
      {issued && (
        <div role="status" className="mb-4 rounded-lg bg-accent-soft p-3">
          <p className="font-medium">Copy the token for “{issued.name}” now. It is not shown again.</p>
          {issued.url ? (
            <CopyField label="New link" what="the link" text={issued.url} />
          ) : (
            <CopyField label="New token" what="the token" text={issued.token} />
          )}
        </div>
      )}
      <Tabs.Root defaultValue="0">
        <Tabs.List aria-label="Client" className="flex flex-wrap gap-1">
          {configs.map(({ client }, index) => (
            <Tabs.Trigger
              key={client}
              value={String(index)}
              className="icon-button w-auto px-2.5 font-medium"
            >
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
    </div>
  );
}
