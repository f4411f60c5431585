import { useQuery } from '@tanstack/react-query';
import { TriangleAlert } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { refetch, settingsQuery } from '../api/queries';
import { Banner } from '../ui/banner';
import { Button } from '../ui/button';

/** Refetches when the window regains focus, since changes under `.obsidian` send no event. */
function useRefetchOnReturn(): void {
  useEffect(() => {
    const refresh = (): void => {
      for (const key of ['settings', 'tree', 'search', 'mentions', 'graph']) void refetch(key);
    };
    window.addEventListener('focus', refresh);
    return () => window.removeEventListener('focus', refresh);
  }, []);
}

/** One banner for each of Obsidian's settings files that could not be read in full. */
export function SettingsBanners(): ReactNode {
  const { warnings = [] } = useQuery(settingsQuery).data ?? {};
  const [dismissed, setDismissed] = useState<string[]>([]);
  useRefetchOnReturn();
  return warnings
    .filter(({ path }, index) => path !== warnings[index - 1]?.path)
    .filter(({ message }) => !dismissed.includes(message))
    .map(({ path, message }) => (
      <Banner key={path} icon={TriangleAlert} text={message}>
        <Button onClick={() => setDismissed([...dismissed, message])}>Dismiss</Button>
      </Banner>
    ));
}
