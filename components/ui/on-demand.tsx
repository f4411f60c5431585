import { useEffect, type ComponentType, type ReactNode } from 'react';
import { create } from 'zustand';
import { unreachable } from '../api/request';
import { ErrorState } from './states';

export interface OnDemand<Props> {
  (props: Props): ReactNode;
  preload(): void;
  useIsLoaded(): boolean;
}

/**
 * A component whose code loads when it is first shown. Unlike `React.lazy`, it renders as soon as the code
 * arrives, and a load that failed while offline can be retried.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  placeholder: ReactNode = null,
): OnDemand<Props> {
  const useLoaded = create<{ Loaded?: ComponentType<Props>; failed?: boolean }>(() => ({}));

  function preload(): void {
    if (useLoaded.getState().Loaded) return;
    useLoaded.setState({ failed: false });
    load().then(
      (Loaded) => useLoaded.setState({ Loaded }),
      () => useLoaded.setState({ failed: true }),
    );
  }

  function Loader(props: Props): ReactNode {
    const { Loaded, failed } = useLoaded();
    useEffect(() => preload(), []);
    if (Loaded) return <Loaded {...props} />;
    return failed && placeholder ? <ErrorState error={unreachable()} retry={preload} /> : placeholder;
  }

  const useIsLoaded = (): boolean => useLoaded(({ Loaded }) => Loaded !== undefined);

  return Object.assign(Loader, { preload, useIsLoaded });
}
