import { TephraError } from '@/lib/errors';
import { route } from '@/lib/http/route';

const notFound = route('read', () => {
  throw new TephraError('not_found', 'There is no such route. Check the address.');
});

export { notFound as DELETE, notFound as GET, notFound as PATCH, notFound as POST, notFound as PUT };
