'use client';

import { useSyncExternalStore, type ReactNode } from 'react';

const LINK =
  'flex h-10 items-center justify-center rounded-lg bg-accent px-3 font-medium text-on-accent hover:brightness-110';

/** Reads a value that exists only in the browser and is constant while the page is open. */
function useBrowserValue<Value>(read: () => Value, onServer: Value): Value {
  return useSyncExternalStore(
    () => () => {},
    read,
    () => onServer,
  );
}

/** Browsers withhold the sign-in cookie inside another site's frame, such as a Space's page on the Hub. */
export function OutsideFrames({ children }: { children: ReactNode }): ReactNode {
  const framedAddress = useBrowserValue(() => (window.top === window.self ? '' : location.href), '');
  if (!framedAddress) return children;
  return (
    <>
      <p>Your browser does not keep you signed in inside another site’s page.</p>
      <a href={framedAddress} target="_blank" rel="noopener" className={LINK}>
        Open Tephra in a new tab
      </a>
    </>
  );
}

export function ProviderLinks({
  origin,
  providers,
  next = '/',
}: {
  /**
   * The server's public origin. The provider redirects there, so a sign-in begun on another host would lose its
   * cookies.
   */
  origin: string;
  providers: { id: string; name: string }[];
  next?: string;
}): ReactNode {
  // A redirect keeps the heading anchor, though the server never sees it.
  const anchor = useBrowserValue(() => location.hash, '');
  return (
    <>
      <p>Your notes are in a vault of your own, which is made the first time you sign in.</p>
      {providers.map(({ id, name }) => (
        <a
          key={id}
          href={`${origin}/login?${new URLSearchParams({ provider: id, next: next + anchor })}`}
          className={LINK}
        >
          Sign in with {name}
        </a>
      ))}
    </>
  );
}
