import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { SignInSteps } from '@/components/signin/sign-in-steps';
import { NoticePage } from '@/components/ui/notice-page';
import { signedInUser } from '@/lib/http/session';

interface Props {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

export default async function SignInPage({ searchParams }: Props): Promise<ReactNode> {
  const { error, next } = await searchParams;
  if (!error && !next && (await signedInUser())) redirect('/');
  return (
    <NoticePage title="Sign in">
      {error && (
        <p role="alert" className="rounded-lg bg-caution px-3.5 py-2.5">
          {error === 'link'
            ? 'That link was already used or has expired. Get a new one.'
            : 'Signing in did not work. Try again.'}
        </p>
      )}
      <SignInSteps next={typeof next === 'string' ? next : undefined} />
    </NoticePage>
  );
}
