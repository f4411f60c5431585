import { CircleAlert, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Button, IconButton } from './button';
import { dismiss, useToasts, type Toast } from './toasts';

const BRIEF_MS = 4000;
const LONG_MS = 12_000;

function ToastCard({ id, text, action, isError, stays }: Toast): ReactNode {
  const [isHeld, setHeld] = useState(false);
  useEffect(() => {
    if (stays || isHeld) return;
    const timer = setTimeout(() => dismiss(id), action || isError ? LONG_MS : BRIEF_MS);
    return () => clearTimeout(timer);
  }, [id, action, isError, stays, isHeld]);

  return (
    <div
      role={isError ? 'alert' : undefined}
      className="floating pointer-events-auto flex items-center gap-2 py-1.5 pr-1.5 pl-3.5"
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
      onFocus={() => setHeld(true)}
      onBlur={() => setHeld(false)}
    >
      {isError && <CircleAlert className="text-danger" />}
      <p className="min-w-0 flex-1 py-1 wrap-anywhere">{text}</p>
      {action && (
        <Button
          onClick={() => {
            dismiss(id);
            action.run();
          }}
        >
          {action.label}
        </Button>
      )}
      <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
    </div>
  );
}

export function Toaster({ children }: { children: ReactNode }): ReactNode {
  const { toasts } = useToasts();
  return (
    <section
      aria-label="Notifications"
      aria-live="polite"
      className="pointer-events-none fixed right-3 bottom-10 z-60 flex w-90 max-w-[calc(100vw-1.5rem)] flex-col gap-2"
    >
      {toasts.map((each) => (
        <ToastCard key={each.id} {...each} />
      ))}
      {children}
    </section>
  );
}
