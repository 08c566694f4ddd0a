import { z } from 'zod';

export { MIB } from './units';

export const id = z.uuid();

/** One line of a user's text. */
export const line = (max = 120): z.ZodString =>
  z
    .string()
    .trim()
    .max(max)
    .regex(/^\P{Cc}*$/u, 'Must be one line, without control characters');

export const name = line().min(1, 'Must not be empty');

export const paragraph = z.string().trim().min(1, 'Must not be empty').max(5000);

export const email = z.string().trim().toLowerCase().max(254).pipe(z.email());

/** In a response: services give a Date, clients get ISO 8601 in UTC. */
export const instant = z
  .union([z.date().transform((date) => date.toISOString()), z.string()])
  .pipe(z.iso.datetime());

const PLAUSIBLE_YEAR = [
  (text: string) => /^2[01]/.test(text),
  'Must be in a year from 2000 to 2199',
] as const;

export const dateInput = z.iso.date().refine(...PLAUSIBLE_YEAR);

/** In a request: ISO 8601 with an offset. */
export const instantInput = z.iso
  .datetime({ offset: true })
  .max(64)
  .refine(...PLAUSIBLE_YEAR);

/** Chosen by the client for one action and sent again with each retry, so that the action counts once. */
export const idempotencyKey = z.string().regex(/^[\w-]{8,64}$/, 'Must be 8 to 64 letters, digits, - or _');

/** The id of a technology in one of the event's catalogues, such as GSM. */
export const technologyId = z.string().regex(/^[\w.-]{1,20}$/, 'Must be the id of a technology');
export type Technology = string;

export const technologyIds = z.array(technologyId).min(1, 'Name at least one technology').max(50);

export const testId = z.string().regex(/^[\w.-]{1,40}$/);

export const catalogHash = z.string().regex(/^[0-9a-f]{64}$/, 'Must be a SHA-256 in hex');

export const deviceRole = z.enum(['IVS', 'PSAP']);

export const verdict = z.enum(['OK', 'NO', 'NA', 'OT']);

/** A yes or no in a query string. */
export const flag = z.union([z.boolean(), z.string().max(10).pipe(z.stringbool())]);

/** A record in a request, with a maximum as `.max()` gives an array one. */
export const withAtMost = <Schema extends z.ZodType<object>>(most: number, record: Schema): Schema =>
  record
    .refine((value) => Object.keys(value).length <= most, `Must have at most ${most} entries`)
    .meta({ maxProperties: most });

export const paging = z.object({
  offset: z.coerce.number<number>().int().min(0).max(1e9).default(0),
  limit: z.coerce.number<number>().int().min(1).max(500).default(100),
});

export const page = <Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; total: z.ZodNumber }> =>
  z.object({ items: z.array(item), total: z.number() });

/** Who wrote something, as their name was then. */
export const authored = { author: z.string(), companyId: id.nullable(), at: instant };

export const problem = z.object({
  /** For programs: `invalid`, `conflict`, `not-found` and the like. */
  code: z.string(),
  message: z.string(),
  problems: z.array(z.string()),
  /** What the request clashed with, where a route says so. */
  current: z.unknown().optional(),
});
export type Problem = z.infer<typeof problem>;
