import { Badge, Group } from '@mantine/core';
import { IconCheck, IconClock, IconMinus, IconPlayerPlay, IconX } from '@tabler/icons-react';
import type { ReviewState, VerdictCounts } from '#contract';

type Standing = keyof VerdictCounts;

/** Each has a word and a shape, so that colour is never the only sign. */
export const STANDINGS = {
  OK: { color: 'green', Icon: IconCheck, label: 'OK', meaning: 'Passed' },
  NO: { color: 'red', Icon: IconX, label: 'NO', meaning: 'Failed' },
  NA: { color: 'gray', Icon: IconMinus, label: 'NA', meaning: 'Not applicable' },
  OT: { color: 'yellow', Icon: IconClock, label: 'OT', meaning: 'Out of time' },
  running: { color: 'blue', Icon: IconPlayerPlay, label: 'Running', meaning: 'Started, with no verdict yet' },
} as const;

export function VerdictBadge({ verdict, count }: { verdict: Standing; count?: number }) {
  const { color, Icon, label, meaning } = STANDINGS[verdict];
  return (
    <Badge color={color} title={meaning} leftSection={<Icon size={13} stroke={2.6} aria-hidden />}>
      {count === undefined ? label : `${count} ${label}`}
    </Badge>
  );
}

export function VerdictTally({ counts }: { counts: Partial<VerdictCounts> }) {
  const shown = (Object.keys(STANDINGS) as Standing[]).filter((verdict) => counts[verdict]);
  if (shown.length === 0) return null;
  return (
    <Group gap={4}>
      {shown.map((verdict) => (
        <VerdictBadge key={verdict} verdict={verdict} count={counts[verdict]} />
      ))}
    </Group>
  );
}

export const totalOf = (counts: VerdictCounts) =>
  counts.OK + counts.NO + counts.NA + counts.OT + counts.running;

const REVIEWS: Record<ReviewState, [label: string, color: string]> = {
  open: ['Not yet approved', 'gray'],
  disputed: ['Disputed', 'red'],
  approved: ['Approved', 'green'],
  upheld: ['Upheld', 'green'],
  annulled: ['Annulled', 'gray'],
};

export const isSettled = (review: ReviewState) => review === 'approved' || review === 'upheld';

export function ReviewBadge({ review }: { review: ReviewState }) {
  const [label, color] = REVIEWS[review];
  return (
    <Badge color={color} variant="outline">
      {label}
    </Badge>
  );
}
