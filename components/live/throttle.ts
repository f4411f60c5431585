/** Runs a task `delay` after a call, never concurrently, and once more if called while it was running. */
export function throttled(task: () => Promise<unknown>, delay: number): () => void {
  let wanted = false;
  let running = false;

  async function run(): Promise<void> {
    running = true;
    try {
      while (wanted) {
        await new Promise((resolve) => setTimeout(resolve, delay));
        wanted = false;
        await task();
      }
    } finally {
      running = false;
    }
  }

  return () => {
    wanted = true;
    if (!running) void run();
  };
}
