import { Text } from '@mantine/core';
import type { Projection } from './entries';

/** A grade can be good although rounds failed, and whoever gives it should see why. */
export function FailedRounds({ run: { test, state } }: { run: Projection }) {
  const failed = state.history.filter(
    ({ entry }) =>
      entry.type === 'step' && entry.result === 'fail' && test.steps[entry.step - 1].type === 'verify',
  );
  const rounds = new Set(failed.map(({ iteration }) => iteration)).size;
  if (!test.kpi || rounds === 0) return null;
  return (
    <Text size="sm" c="yellow.8" fw={550}>
      Failed rounds: {rounds} of {state.iteration}. Each is on record as a call. It lowers KPI {test.kpi} only
      if that KPI's formula counts what failed: an eCall that was never established, for one, is left out.
    </Text>
  );
}
