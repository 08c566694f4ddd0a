import { InputError } from '#errors';
import { CODED_BITS, DATA_BITS, VERSION_BITS, VERSIONS } from '../constants';
import { BUILTIN_PROFILE } from './builtin';
import { POLYNOMIAL_PAIRS } from './find-trellis';
import { isPermutation } from './layouts';
import { type CodingProfile, OPEN_CHOICES, SEGMENTS } from './profile';

/** It becomes a file name. */
export const PROFILE_NAME = /^[a-z0-9][a-z0-9._-]{0,39}$/;

export function checkProfileName(name: string): void {
  if (name === BUILTIN_PROFILE.name)
    throw new InputError(`The coding profile ${name} is fixed. Choose another name.`);
  if (!PROFILE_NAME.test(name)) {
    throw new InputError(
      "A coding profile's name is 1 to 40 lower-case letters, digits, dots, hyphens or underscores.",
    );
  }
}

/** Checks a stored profile: the modem indexes its buffers by these tables and trusts them. */
export async function parseProfile(value: unknown, source: string): Promise<CodingProfile> {
  // Loaded here, so that a thread which only runs modems does not pay for it.
  const { z } = await import('zod');
  const below = (bound: number): ReturnType<typeof z.int> => z.int().min(0).lt(bound);
  const bitOrder = z.enum(['msb-first', 'lsb-first']);
  const result = z
    .object({
      name: z.string().regex(PROFILE_NAME),
      confirmed: z.boolean(),
      notes: z.array(z.string()),
      open: z.array(z.enum(OPEN_CHOICES)),
      scrambler: z.array(below(2)).length(DATA_BITS),
      interleaver: z.array(below(DATA_BITS)).length(DATA_BITS).refine(isPermutation, 'Not a permutation'),
      versions: z.array(z.array(below(CODED_BITS)).length(VERSION_BITS)).length(VERSIONS),
      layout: z
        .array(z.enum(SEGMENTS))
        .length(SEGMENTS.length)
        .refine((layout) => new Set(layout).size === SEGMENTS.length, 'A segment is named twice'),
      polynomials: z
        .object({ feedback: z.int(), forward: z.int() })
        .refine(
          ({ feedback, forward }) =>
            POLYNOMIAL_PAIRS.some((pair) => pair.feedback === feedback && pair.forward === forward),
          'Not two different polynomials of degree 3',
        ),
      msdBitOrder: bitOrder,
      crcBitOrder: bitOrder,
      hlAckFirstField: z.enum(['high', 'low']),
      toneAmplitude: below(32768),
    })
    .safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => `${path.join('.')}: ${message}`);
  throw new InputError(`${source} is not a coding profile. Import it again.`, problems);
}
