import type { Prisma } from '../../generated/client';
import { IN_TOTALS } from '../../testing/calls/pooled-sessions';

/** A filler is only an offer until someone uses it, and there are more of them than sessions between vendors. */
const NO_IDLE_FILLER: Prisma.SessionWhereInput = { OR: [{ filler: false }, { started: true }] };

/** Those of the `visible` sessions that the figures count. */
export const countedSessions = (visible: Prisma.SessionWhereInput): Prisma.SessionWhereInput => ({
  AND: [visible, IN_TOTALS, NO_IDLE_FILLER],
});

/** Those, and the annulled ones. */
export const matrixSessions = (visible: Prisma.SessionWhereInput): Prisma.SessionWhereInput => ({
  AND: [visible, { ...IN_TOTALS, review: undefined }, NO_IDLE_FILLER],
});
