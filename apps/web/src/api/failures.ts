import { ApiError } from '#contract';

export class Unreachable extends Error {
  constructor() {
    super('The service cannot be reached. Check your network and try again.');
  }
}

/** It is not there, or not for me. */
export const isShut = (error: unknown) => error instanceof ApiError && [403, 404].includes(error.status);

/** The service is in reach and gave no answer to go by. Asking again may give one. */
export function isHiccup(error: unknown): boolean {
  if (error instanceof ApiError) return error.status >= 500 || [408, 429].includes(error.status);
  return error instanceof Error && !(error instanceof Unreachable);
}
