import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { IssuedToken } from '@/lib/shapes/account';
import { meQuery } from '../api/queries';
import { CopyButton } from '../ui/copy-button';
import { Pending } from '../ui/states';
import { clientConfigs } from './client-configs';
import { ClientTabs } from './client-tabs';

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

/** The clients' set-up moves to a new token once there is one, so that only one set is on the page. */
export function ConnectByAddress({ showsClients }: { showsClients: boolean }): ReactNode {
  const me = useQuery(meQuery);
  if (!me.data) return <Pending query={me} label="the address" />;
  return (
    <div className="p-4">
      <p>Give this address to any MCP client. The client then opens Tephra, where you choose its access.</p>
      <CopyField label="MCP address" what="the address" text={me.data.mcp_url} />
      {showsClients && <ClientTabs configs={clientConfigs(me.data)} />}
    </div>
  );
}

export function ConnectByToken({ issued }: { issued: IssuedToken }): ReactNode {
  const me = useQuery(meQuery).data;
  return (
    <div className="p-4">
      <div role="status" className="rounded-lg bg-accent-soft p-3">
        <p className="font-medium">Copy the token for “{issued.name}” now. It is not shown again.</p>
        {issued.url ? (
          <CopyField label="New link" what="the link" text={issued.url} />
        ) : (
          <CopyField label="New token" what="the token" text={issued.token} />
        )}
      </div>
      {me && <ClientTabs configs={clientConfigs(me, issued)} />}
    </div>
  );
}
