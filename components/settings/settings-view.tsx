import { useState, type ReactNode } from 'react';
import type { IssuedToken } from '@/lib/shapes/account';
import { AccountSettings } from './account-settings';
import { ConnectByAddress, ConnectByToken } from './connect-agent';
import { ConnectionStatus } from './connection-status';
import { HotkeySettings } from './hotkey-settings';
import { PreferenceSettings } from './preference-settings';
import { Section } from './section';
import { TokenForm } from './token-form';
import { TokenList } from './token-list';
import { VaultSettings } from './vault-settings';

export function SettingsView(): ReactNode {
  const [issued, setIssued] = useState<IssuedToken>();
  return (
    <div className="note-scroller">
      <div className="mx-auto max-w-3xl px-4 py-8 sm:px-8">
        <h1 className="mb-7 text-2xl font-semibold tracking-tight">Settings</h1>
        <Section
          title="Connect an agent"
          text="Connect each agent separately, so that you can tell their changes apart and revoke each one."
        >
          <ConnectByAddress showsClients={!issued} />
          <ConnectionStatus />
        </Section>
        <Section title="Connect with a token" text="For a script, or an agent that cannot open a browser.">
          <TokenForm onIssued={setIssued} />
          {issued && <ConnectByToken issued={issued} />}
        </Section>
        <Section title="Tokens">
          <TokenList />
        </Section>
        <PreferenceSettings />
        <HotkeySettings />
        <VaultSettings />
        <AccountSettings />
      </div>
    </div>
  );
}
