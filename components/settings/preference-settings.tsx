import { Switch } from 'radix-ui';
import { useSyncExternalStore, type ReactNode } from 'react';
import { prefer, usePreferences, type Preferences } from '../workspace/preferences';
import { asTheme, chooseTheme, chosenTheme, watchTheme } from '../workspace/theme';
import { Section, Setting } from './section';

const SWITCHES = [
  { name: 'readableWidth', title: 'Readable line length', text: 'Keeps lines short on a wide screen.' },
  { name: 'spellcheck', title: 'Check spelling', text: 'Uses your browser’s dictionary while you edit.' },
  { name: 'vimKeys', title: 'Vim key bindings', text: 'The editor starts in normal mode: press i to type.' },
  {
    name: 'remoteImages',
    title: 'Always load remote images',
    text: 'Loading an image sends its URL, which can contain text from your notes, to another server. Leave this off if agents copy from the web.',
  },
] as const;

export function PreferenceSettings(): ReactNode {
  const preferences = usePreferences();
  const theme = useSyncExternalStore(watchTheme, chosenTheme);
  return (
    <Section title="In this browser">
      <Setting title="Theme">
        <select
          aria-label="Theme"
          value={theme}
          className="field h-8"
          onChange={({ target }) => chooseTheme(asTheme(target.value))}
        >
          <option value="system">Follow the system</option>
          <option value="light">Light</option>
          <option value="dark">Dark</option>
        </select>
      </Setting>
      <Setting title="Default mode" text="How a note opens in a new tab.">
        <select
          aria-label="Default mode"
          value={preferences.defaultMode}
          className="field h-8"
          onChange={({ target }) => prefer({ defaultMode: target.value as Preferences['defaultMode'] })}
        >
          <option value="">As in the last tab</option>
          <option value="read">Reading</option>
          <option value="live">Live preview</option>
          <option value="source">Source</option>
        </select>
      </Setting>
      {SWITCHES.map(({ name, title, text }) => (
        <Setting key={name} title={title} text={text}>
          <Switch.Root
            aria-label={title}
            checked={preferences[name]}
            onCheckedChange={(checked) => prefer({ [name]: checked })}
            className="h-6 w-10 shrink-0 rounded-full bg-node p-0.5 aria-checked:bg-accent"
          >
            <Switch.Thumb className="block size-5 rounded-full bg-page transition-transform data-[state=checked]:translate-x-4" />
          </Switch.Root>
        </Setting>
      ))}
    </Section>
  );
}
