/**
 * The user's input is at fault, and the message says how.
 * The command line exits with 2 on it and the API answers 422; any other error is our bug.
 */
export class InputError extends Error {
  override name = 'InputError';

  /** @param problems One line for each separate fault, where there are several. */
  constructor(
    message: string,
    readonly problems: readonly string[] = [],
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}
