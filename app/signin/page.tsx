import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { OutsideFrames, ProviderLinks } from '@/components/signin/provider-links';
import { SignInSteps } from '@/components/signin/sign-in-steps';
import { NoticePage } from '@/components/ui/notice-page';
import { membershipProblem } from '@/lib/access/join-rules';
import { publicOrigin } from '@/lib/config';
import { runtime } from '@/lib/http/runtime';
import { signedInUser } from '@/lib/http/session';

interface Props {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

const PROBLEMS = new Map([
  ['link', 'That link was already used or has expired. Get a new one.'],
  ['uninvited', 'That account is not allowed to join this server. Ask its operator, or use another account.'],
  ['disabled', 'That account is disabled. Ask this server’s operator.'],
]);
const OTHER_PROBLEM = 'Signing in did not work. Try again; if it goes on, the server’s log has the cause.';

export default async function SignInPage({ searchParams }: Props): Promise<ReactNode> {
  const { error, next } = await searchParams;
  if (!error && !next && (await signedInUser())) redirect('/');
  const { config } = runtime().services;
  const providers = config.access.providers.map(({ id, name }) => ({ id, name }));
  const wanted = typeof next === 'string' ? next : undefined;
  return (
    <NoticePage title="Sign in">
      {error && (
        <p role="alert" className="rounded-lg bg-caution px-3.5 py-2.5">
          {PROBLEMS.get(String(error)) ?? OTHER_PROBLEM}{' '}
          {error === 'uninvited' && membershipProblem(config.access)}
        </p>
      )}
      <OutsideFrames>
        {providers.length > 0 ? (
          <ProviderLinks origin={publicOrigin(config)} providers={providers} next={wanted} />
        ) : (
          <SignInSteps next={wanted} />
        )}
      </OutsideFrames>
    </NoticePage>
  );
}
