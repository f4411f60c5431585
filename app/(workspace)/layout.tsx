import { headers } from 'next/headers';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { ADDRESS_HEADER } from '@/components/frame/page-policy';
import { Workspace } from '@/components/frame/workspace';
import { signedInUser } from '@/lib/http/session';

/**
 * The pages below are empty, and exist only for their URLs. The workspace reads the URL, and stays mounted
 * across them.
 */
export default async function WorkspaceLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const user = await signedInUser();
  if (!user) {
    const address = (await headers()).get(ADDRESS_HEADER) ?? '/';
    redirect(address === '/' ? '/signin' : `/signin?next=${encodeURIComponent(address)}`);
  }
  return (
    <>
      <Workspace user={{ id: user.id, name: user.name }} />
      {children}
    </>
  );
}
