/** SIGHUP is a terminal that closes, and SIGBREAK is Ctrl+Break on Windows, which never sends SIGTERM. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

export function onStopSignal(stop: () => void, listen: 'on' | 'once' = 'on'): void {
  for (const signal of STOP_SIGNALS) process[listen](signal, stop);
}
