'use client';

import { useEffect, type ReactNode } from 'react';
import { CopyButton } from '../ui/copy-button';
import { keepReturnAddress } from './return-address';

function Command({ text }: { text: string }): ReactNode {
  return (
    <p className="flex items-center justify-between gap-2 rounded-lg bg-code py-1.5 pr-1.5 pl-3.5">
      <code className="text-ui">{text}</code>
      <CopyButton text={text} label={`Copy ${text}`} />
    </p>
  );
}

/** `next` is the address the person wanted. Only its path is ever used, so it cannot lead off the site. */
export function SignInSteps({ next }: { next?: string }): ReactNode {
  useEffect(() => {
    // A redirect keeps the heading anchor, though the server never sees it.
    if (next) keepReturnAddress(next + location.hash);
  }, [next]);

  return (
    <>
      <p>You sign in with a link that works once. On the machine that runs Tephra, print one with:</p>
      <Command text="tephra login --user NAME" />
      <p>Or, in a checkout:</p>
      <Command text="node bin/tephra.mjs login --user local" />
      <p className="text-muted">Open the link in this browser within 15 minutes.</p>
    </>
  );
}
