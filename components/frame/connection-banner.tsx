import { CloudOff, KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSession } from '../api/session';
import { Banner } from '../ui/banner';
import { Button } from '../ui/button';

export function ConnectionBanner(): ReactNode {
  const { expired, offline } = useSession();
  if (expired) {
    const signIn = `/signin?next=${encodeURIComponent(location.pathname)}`;
    return (
      <Banner
        icon={KeyRound}
        text="Your sign-in has expired. What you type is kept on this device, and saved once you sign in."
      >
        <Button onClick={() => location.assign(signIn)}>Sign in</Button>
      </Banner>
    );
  }
  return (
    offline && (
      <Banner
        icon={CloudOff}
        text="You are offline. What you type is kept on this device, and saved once the connection is back."
      />
    )
  );
}
