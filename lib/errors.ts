/** Every error that a caller can be shown, with its HTTP status. */
export const ERROR_STATUS = {
  invalid_input: 400,
  invalid_path: 400,
  unauthorized: 401,
  forbidden: 403,
  quota_exceeded: 403,
  not_found: 404,
  version_conflict: 409,
  already_exists: 409,
  too_large: 413,
  rate_limited: 429,
  internal: 500,
  busy: 503,
  storage_full: 507,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

export interface ErrorBody {
  error: ErrorCode;
  message: string;
  [detail: string]: unknown;
}

/** A refusal meant for the caller. Its message says what to do next and shows no server path. */
export class TephraError extends Error {
  override readonly name = 'TephraError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }

  toJSON(): ErrorBody {
    return { error: this.code, message: this.message, ...this.details };
  }
}

/** Compares the name, because `instanceof` fails across the server's several bundles. */
export function isTephraError(error: unknown, code?: ErrorCode): error is TephraError {
  if (!(error instanceof Error) || error.name !== 'TephraError') return false;
  return code === undefined || (error as TephraError).code === code;
}
