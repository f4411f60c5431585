import type { Progress } from '../shapes/vault';

const BAR_WIDTH = 30;

/** Draws a bar on a terminal while `work` runs. Logs and pipes get a line for each tenth. */
export async function withProgressBar<T>(
  label: string,
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  const { stderr } = process;
  const steps = stderr.isTTY ? 100 : 10;
  let shown = 0;
  try {
    return await work(({ done, total }) => {
      const step = Math.floor((done / total) * steps);
      if (step <= shown) return;
      shown = step;
      const bar = '█'.repeat(Math.round((done / total) * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      stderr.write(stderr.isTTY ? `\r${label} ${bar} ${done}/${total}` : `${label} ${done}/${total}\n`);
    });
  } finally {
    if (stderr.isTTY && shown > 0) stderr.write('\r\x1b[K');
  }
}

/** Replaces control characters, which a terminal would interpret, in text such as a file's name. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD');
}

export function printFiles(heading: string, files: readonly { path: string; reason: string }[]): void {
  for (const { path, reason } of files) console.log(printable(`${heading} ${path}: ${reason}`));
}
