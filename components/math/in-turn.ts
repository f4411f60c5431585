const BUDGET_MS = 30;

const waiting = new Set<() => void>();
let startedAt: number | undefined;

function hasTime(): boolean {
  if (startedAt === undefined) {
    startedAt = performance.now();
    setTimeout(nextTurn);
  }
  return performance.now() - startedAt < BUDGET_MS;
}

function nextTurn(): void {
  startedAt = undefined;
  for (const work of waiting) {
    if (!hasTime()) return;
    waiting.delete(work);
    work();
  }
}

/** Runs `work` now, or later if the main thread's time budget is used up. Returns a function that cancels it. */
export function inTurn(work: () => void): () => void {
  if (hasTime()) work();
  else waiting.add(work);
  return () => void waiting.delete(work);
}
