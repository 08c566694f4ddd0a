import { Button, Group, Text, ThemeIcon } from '@mantine/core';
import { IconArrowBackUp } from '@tabler/icons-react';
import { Link } from 'react-router';
import { describeRemarks, remarksOf, undoneFailures, verdictLabel } from '#test-run';
import { STANDINGS } from '../ui/verdict';
import { count, dotted } from '../ui/words';
import { canUndo, type Projection } from './entries';
import { KeyButton, KeyHint } from './key-button';
import { RunAgain } from './rerun';
import type { TestAddress } from './run-cache';
import classes from './sheet.module.css';
import { enter } from './use-run';

export interface Onward {
  to: string;
  label: string;
}

function causeOf({ rows, state }: Projection): string | null {
  const failure = state.history.find(
    ({ entry }) => entry.type === 'step' && entry.step === state.failedStep && entry.result === 'fail',
  );
  if (failure?.entry.type !== 'step') return state.reason;
  return `Step ${state.failedStep}: ${rows[failure.index].comment ?? failure.entry.evidence?.seen ?? 'failed'}`;
}

interface Props {
  address: TestAddress;
  run: Projection;
  writable: boolean;
  disabled: boolean;
  canRerun: boolean;
  onward: Onward;
}

export function Outcome({ address, run, writable, disabled, canRerun, onward }: Props) {
  const verdict = run.state.verdict!;
  const { color, Icon, meaning } = STANDINGS[verdict];
  const failedChecks = run.state.findings.filter(({ limit }) => limit === undefined).length;
  const undone = undoneFailures(run.rows).length;
  return (
    <div className={classes.stage} data-tone={verdict}>
      <Group wrap="nowrap" mb="md" role="status">
        <ThemeIcon color={color} size={44} radius="xl">
          <Icon size={26} stroke={2.6} aria-hidden />
        </ThemeIcon>
        <div style={{ minWidth: 0 }}>
          <Text fz={24} fw={650} lh={1.2}>
            {verdict} · {meaning}
            {verdictLabel(verdict, run.state.lineOnly, run.state.skippedChecks).slice(verdict.length)}
          </Text>
          <Text size="sm">
            {dotted(
              causeOf(run),
              failedChecks > 0 && count(failedChecks, 'conformance finding'),
              undone > 0 && `${count(undone, 'failure')} undone, shown below`,
            )}
          </Text>
          {describeRemarks(remarksOf(run.state)).map((remark) => (
            <Text key={remark} size="sm">
              {remark}.
            </Text>
          ))}
        </div>
      </Group>
      <Group gap="xs">
        <Button component={Link} to={onward.to} aria-keyshortcuts="N" rightSection={<KeyHint letter="N" />}>
          {onward.label}
        </Button>
        {writable && canUndo(run) && (
          <KeyButton
            letter="U"
            disabled={disabled}
            leftSection={<IconArrowBackUp size={16} />}
            onPress={() => enter(address, run, { type: 'undo' })}
          >
            Undo
          </KeyButton>
        )}
        {writable && canRerun && (
          <RunAgain address={address} attempt={run.attempt} verdict={verdict} disabled={disabled} />
        )}
      </Group>
    </div>
  );
}
