import type { Problem } from '#contract';

/** A request that we understood and will not carry out. */
export class Refusal extends Error {
  override name = 'Refusal';

  constructor(
    readonly status: number,
    readonly problem: Problem,
    readonly retryAfterSeconds?: number,
  ) {
    super(problem.message);
  }
}

const refusal =
  (status: number, code: string) =>
  (message: string, problems: readonly string[] = [], current?: unknown): Refusal =>
    new Refusal(status, { code, message, problems: [...problems], current });

export const malformed = refusal(400, 'malformed');
export const unauthenticated = refusal(401, 'unauthenticated');
export const forbidden = refusal(403, 'forbidden');
export const conflict = refusal(409, 'conflict');
export const gone = refusal(410, 'gone');
export const tooLarge = refusal(413, 'too-large');

/** Also the answer for what exists but is someone else's, so that its existence stays secret. */
export const notFound = (what: string): Refusal => refusal(404, 'not-found')(`There is no such ${what}.`);

export const tooMany = (message: string, seconds: number): Refusal =>
  new Refusal(429, { code: 'too-many', message, problems: [] }, Math.ceil(seconds));
