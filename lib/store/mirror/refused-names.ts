import { TephraError } from '../../errors';

/** The names, of files or folders, for which Hugging Face's mount answers EACCES. It minds their case. */
const REFUSED =
  /^(\._|(\.DS_Store|\.Spotlight-V100|\.Trashes|\.fseventsd|__MACOSX|Thumbs\.db|desktop\.ini)$)/;

export function isRefusedName(name: string): boolean {
  return REFUSED.test(name);
}

/** Why a bucket cannot hold this path, if it cannot. */
export function bucketProblem(path: string): string | undefined {
  const name = path.split('/').find(isRefusedName);
  return name && `This server keeps its files in a bucket, which refuses the name "${name}".`;
}

export function assertBucketTakes(path: string): void {
  const problem = bucketProblem(path);
  if (problem) throw new TephraError('invalid_path', `${problem} Choose another name.`);
}
