import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { ConsentForm } from '@/components/signin/consent-form';
import { NoticePage } from '@/components/ui/notice-page';
import { readAuthorizationRequest } from '@/lib/access/oauth/authorization';
import { isDocumentAddress } from '@/lib/access/oauth/client-documents';
import { hostOfRedirect, isLoopback } from '@/lib/access/oauth/redirect-uris';
import { levelsUpTo } from '@/lib/access/scopes';
import { signInToAuthorize } from '@/lib/http/consent';
import { toRefusal } from '@/lib/http/responses';
import { runtime } from '@/lib/http/runtime';
import { signedInCaller } from '@/lib/http/session';
import { perform } from '@/lib/vault/core/perform';
import { getTree } from '@/lib/vault/find/tree-and-graph';

interface Props {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

function Unusable({ why }: { why: string }): ReactNode {
  return (
    <NoticePage title="This app cannot connect">
      <p role="alert">{why}</p>
      <p className="text-muted">It has been given no access.</p>
    </NoticePage>
  );
}

export default async function ConsentPage({ searchParams }: Props): Promise<ReactNode> {
  const { request: query = '', retry } = await searchParams;
  const caller = await signedInCaller();
  if (!caller) redirect(signInToAuthorize(String(query)));
  const { services } = runtime();
  const request = await readAuthorizationRequest(
    services,
    caller.userId,
    new URLSearchParams(String(query)),
  ).catch(toRefusal);
  if (request instanceof Error) return <Unusable why={request.message} />;
  if (request.fault) return <Unusable why={request.fault.error_description} />;

  const { client, redirectUri } = request;
  const levels = levelsUpTo(request.access);
  const { folders } = await perform(services, getTree, caller, {});
  return (
    <NoticePage title={`Connect “${client.name}”?`}>
      <ConsentForm
        request={String(query)}
        user={{ id: caller.userId, name: caller.actor.name }}
        publisher={isDocumentAddress(client.id) ? new URL(client.id).host : undefined}
        host={hostOfRedirect(redirectUri)}
        isLocal={isLoopback(redirectUri) || !redirectUri.startsWith('https:')}
        levels={levels}
        folders={folders}
        retry={levels.find((level) => level === retry)}
      />
    </NoticePage>
  );
}
