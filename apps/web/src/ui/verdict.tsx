import { Badge, Group } from '@mantine/core';
import { IconCheck, IconClock, IconEyeOff, IconMinus, IconPlayerPlay, IconX } from '@tabler/icons-react';
import type { ReviewState, RunSummary, VerdictCounts } from '#contract';
import { LINE_ONLY_MEANING, verdictLabel } from '#test-run';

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

export function LineOnlyBadge({ count }: { count?: number }) {
  return (
    <Badge
      color="yellow"
      title={`Line only: ${LINE_ONLY_MEANING}`}
      leftSection={<IconEyeOff size={13} aria-hidden />}
    >
      {count === undefined ? 'Line only' : `${count} of the OK line only`}
    </Badge>
  );
}

type Judged = Pick<RunSummary, 'verdict' | 'lineOnly' | 'skippedChecks'>;

export const labelOf = ({ verdict, lineOnly, skippedChecks }: Judged) =>
  verdictLabel(verdict, lineOnly, skippedChecks);

/** An OK that is line only, or whose main check was skipped. */
export const isQualified = (run: Judged) => labelOf(run) !== run.verdict;

export function RunBadge({ run }: { run: Judged }) {
  if (!isQualified(run)) return <VerdictBadge verdict={run.verdict ?? 'running'} />;
  const reasons = [
    ...(run.lineOnly.length > 0 ? [LINE_ONLY_MEANING] : []),
    ...(run.skippedChecks.length > 0 ? ["a check that is the test's objective was skipped"] : []),
  ];
  return (
    <Badge
      color="yellow"
      flex="none"
      title={`Passed, but ${reasons.join(', and ')}`}
      leftSection={<IconEyeOff size={13} aria-hidden />}
    >
      {labelOf(run)}
    </Badge>
  );
}

export function VerdictTally({
  counts,
  lineOnly,
  skipped,
}: {
  counts: Partial<VerdictCounts>;
  lineOnly: number | null;
  /** Of the OK, those whose main check was skipped. */
  skipped?: number | null;
}) {
  const shown = (Object.keys(STANDINGS) as Standing[]).filter((verdict) => counts[verdict]);
  if (shown.length === 0) return null;
  return (
    <Group gap={4}>
      {shown.map((verdict) => (
        <VerdictBadge key={verdict} verdict={verdict} count={counts[verdict]} />
      ))}
      {lineOnly ? <LineOnlyBadge count={lineOnly} /> : null}
      {skipped ? <Badge color="yellow">{skipped} of the OK with the main check skipped</Badge> : null}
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
