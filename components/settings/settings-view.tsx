import { useState, type ReactNode } from 'react';
import type { IssuedToken } from '@/lib/shapes/account';
import { useSession } from '../api/session';
import { Button } from '../ui/button';
import { ConnectAgent } from './connect-agent';
import { PreferenceSettings } from './preference-settings';
import { Section, Setting } from './section';
import { TokenForm } from './token-form';
import { TokenList } from './token-list';
import { signOut } from './upkeep';
import { VaultSettings } from './vault-settings';

export function SettingsView(): ReactNode {
  const user = useSession((session) => session.user);
  const [issued, setIssued] = useState<IssuedToken>();
  return (
    <div className="note-scroller">
      <div className="mx-auto max-w-3xl px-4 py-8 sm:px-8">
        <h1 className="mb-7 text-2xl font-semibold tracking-tight">Settings</h1>
        <Section
          title="Connect an agent"
          text="Give each agent a token of its own, so you can tell their changes apart and revoke one alone."
        >
          <TokenForm onIssued={setIssued} />
          <ConnectAgent issued={issued} />
        </Section>
        <Section title="Tokens">
          <TokenList />
        </Section>
        <PreferenceSettings />
        <VaultSettings />
        <Section title="Account">
          <Setting title={`Signed in as ${user.name}`}>
            <Button onClick={() => void signOut()}>Sign out</Button>
          </Setting>
        </Section>
      </div>
    </div>
  );
}
