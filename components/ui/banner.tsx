import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface Props {
  icon: LucideIcon;
  text: ReactNode;
  /** The banner's action buttons. */
  children?: ReactNode;
}

export function Banner({ icon: Icon, text, children }: Props): ReactNode {
  return (
    <div role="alert" className="flex min-h-10 shrink-0 flex-wrap items-center gap-2 bg-caution px-4 py-1.5">
      <p className="flex min-w-56 flex-1 gap-2.5 wrap-anywhere">
        <Icon className="mt-0.5 text-warning" />
        <span>{text}</span>
      </p>
      {children}
    </div>
  );
}
