import type { Step, VaultWriter } from '../../store/contract/writer-types';
import { assertBucketTakes, bucketProblem } from '../../store/mirror/refused-names';

/** Refuses a new name that the mirror could not hold. What already has one can be edited, moved and deleted. */
export async function assertNamesCanBeMirrored(writer: VaultWriter, steps: readonly Step[]): Promise<void> {
  const moved: string[] = [];
  for (const step of steps) {
    if ('to' in step) {
      if (!bucketProblem(step.from)) assertBucketTakes(step.to);
      moved.push(step.to);
    } else if ((step.type === 'write' || step.type === 'createFolder') && bucketProblem(step.path)) {
      const isMoved = moved.some((to) => `${step.path}/`.startsWith(`${to}/`));
      if (!isMoved && !(await writer.known(step.path))) assertBucketTakes(step.path);
    }
  }
}
