import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { healthQuery } from '../api/queries';
import { onDemand } from '../ui/on-demand';

const NoticeBanners = onDemand(async () => (await import('./notice-banners')).NoticeBanners);

export function StorageBanner(): ReactNode {
  // Poll, since no event is sent when the mirror starts failing.
  const notices = useQuery({ ...healthQuery, refetchInterval: 60_000 }).data?.notices;
  return notices && <NoticeBanners notices={notices} />;
}
