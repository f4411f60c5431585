import { perProcess } from '../../per-process';
import type { Mirror } from './mirror';

/** The command line opens the mirror, and the server's own bundle finds it here. */
export const running = perProcess('mirror', (): { mirror?: Mirror } => ({}));
