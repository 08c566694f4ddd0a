import { Badge, Stack, Text } from '@mantine/core';
import { IconCheck, IconMinus, IconX } from '@tabler/icons-react';
import { remarksOf, type StepResult, undoneFailures } from '#test-run';
import { describeStep } from '../catalog/test-facts';
import { useEvent } from '../event/context';
import { LineOnlyBadge } from '../ui/verdict';
import { dotted } from '../ui/words';
import type { Projection, Row } from './entries';
import { useOverturnedWords } from './overturned';
import classes from './sheet.module.css';

const RESULTS = {
  done: ['Done', 'green', IconCheck],
  pass: ['Pass', 'green', IconCheck],
  fail: ['Fail', 'red', IconX],
  skipped: ['Skipped', 'gray', IconMinus],
} as const;

function ResultBadge({ result }: { result: StepResult }) {
  const [label, color, Icon] = RESULTS[result];
  return (
    <Badge color={color} leftSection={<Icon size={13} stroke={2.6} aria-hidden />}>
      {label}
    </Badge>
  );
}

function Observation({ row: { entry, comment } }: { row: Row }) {
  if (entry.type !== 'step') return null;
  const { evidence, result } = entry;
  const at = evidence?.at === undefined ? '' : ` (at ${evidence.at.toFixed(2)} s)`;
  const seen =
    evidence && `${result === 'fail' ? `Expected: ${evidence.expected}. ` : ''}Seen: ${evidence.seen}${at}`;
  return (
    <Text size="sm" c={result === 'fail' ? 'red.8' : 'dimmed'}>
      {dotted(comment, seen)}
    </Text>
  );
}

export function StepList({ run: { test, rows, state }, active }: { run: Projection; active: boolean }) {
  const { times } = useEvent();
  const { limitFindings } = remarksOf(state);
  const undone = undoneFailures(rows);
  const inWords = useOverturnedWords();
  return (
    <ol className={classes.steps} aria-label="Steps">
      {test.steps.map((step, index) => {
        const { number, text } = step;
        const { result } = state.steps[index];
        // Over a series, the entry that gave the result shown.
        const source = state.history.findLast(
          ({ entry }) => entry.type === 'step' && entry.step === number && entry.result === result,
        );
        const row = source && rows[source.index];
        const limit = limitFindings?.find((finding) => finding.step === number)?.limit;
        return (
          <li
            key={number}
            className={classes.step}
            aria-current={active && number === state.currentStep ? 'step' : undefined}
          >
            <Text span inherit c="dimmed" ta="right">
              {number}
            </Text>
            <div>
              {text}
              {row && <Observation row={row} />}
              {undone
                .filter((of) => of.step === number)
                .map(({ failure, undo }, nth) => (
                  <Text key={nth} size="sm" c="yellow.8" fw={550}>
                    {inWords(failure, undo)}
                  </Text>
                ))}
              {limit && (
                <Text size="sm" c="yellow.8" fw={550}>
                  Finding, by a limit of ours: {limit}
                </Text>
              )}
              <Text size="xs" c="dimmed">
                {dotted(
                  describeStep(step),
                  source && source.iteration > 1 && `round ${source.iteration}`,
                  row?.unsent && 'not sent yet',
                  row?.author,
                  row?.at && times.second(row.at),
                )}
              </Text>
            </div>
            {result &&
              (row ? (
                <Stack gap={4} align="flex-end">
                  <ResultBadge result={result} />
                  {state.lineOnly.includes(number) && <LineOnlyBadge />}
                </Stack>
              ) : (
                <Text size="xs" c="dimmed">
                  Not reached
                </Text>
              ))}
          </li>
        );
      })}
    </ol>
  );
}
