import type { NamedDevice } from '#contract';
import type { Prisma, ReviewState } from '../../generated/client';

export const SETTLED: ReviewState[] = ['approved', 'upheld'];

export const IN_TOTALS = {
  status: 'confirmed',
  kind: { not: 'practice' },
  review: { not: 'annulled' },
} as const satisfies Prisma.SessionWhereInput;

export interface SessionFilter {
  sessionId?: string;
  ivsId?: string;
  psapId?: string;
  settled?: boolean;
}

/** Those of the `visible` sessions that an event's figures pool. */
export function pooledSessions(
  visible: Prisma.SessionWhereInput,
  filter: SessionFilter = {},
): Prisma.SessionWhereInput {
  const holding = (role: 'IVS' | 'PSAP', id?: string): Prisma.SessionWhereInput =>
    id ? { devices: { some: { device: { id, role } } } } : {};
  return {
    AND: [
      visible,
      IN_TOTALS,
      { id: filter.sessionId, review: filter.settled ? { in: SETTLED } : undefined },
      holding('IVS', filter.ivsId),
      holding('PSAP', filter.psapId),
    ],
  };
}

const collator = new Intl.Collator('en', { numeric: true });
const label = ({ role, company, name }: NamedDevice): string => `${role} ${company?.name ?? ''} ${name}`;

export const byRoleAndName = (a: NamedDevice, b: NamedDevice): number => collator.compare(label(a), label(b));

/** A call that names no IVS counts for each IVS of its session. */
export const endsOf = (ivsId: string | null, devices: readonly NamedDevice[]): NamedDevice[] =>
  devices.filter(({ id, role }) => role === 'PSAP' || id === (ivsId ?? id));
