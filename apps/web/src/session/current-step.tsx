import { Badge, Group, Stack, Switch, Text } from '@mantine/core';
import { IconArrowBackUp, IconCheck, IconChecks, IconRepeat, IconX } from '@tabler/icons-react';
import { isSeries, type TestStep } from '#catalog';
import type { RunAction } from '#contract';
import { useEvent } from '../event/context';
import { LineQuestion } from '../simulator/line';
import { dotted, ownerOf } from '../ui/words';
import { useSession } from './context';
import { canUndo, failureGivesNo, type Projection } from './entries';
import { KeyButton } from './key-button';
import type { Question } from './reason-dialog';
import type { TestAddress } from './run-cache';
import classes from './sheet.module.css';
import { useKeysEnabled } from './use-keys';
import { enter } from './use-run';

const KINDS = { stimulus: 'Do', verify: 'Verify', check: 'Check' };

function useTurn({ side }: TestStep): { mine: boolean; label: string } {
  const { isMine, company } = useEvent();
  const actors = useSession().devices.filter(({ role }) => side === 'both' || role === side);
  const mine = actors.some(isMine);
  if (side === 'both') return { mine: company !== null, label: 'Both sides' };
  if (mine) return { mine, label: `Your turn · ${side}` };
  return { mine, label: actors.length === 1 ? `${ownerOf(actors[0])} · ${side}` : `Each ${side}` };
}

interface Props {
  address: TestAddress;
  run: Projection;
  disabled: boolean;
  ask: (question: Question) => void;
}

export function CurrentStep({ address, run, disabled, ask }: Props) {
  const { state, test } = run;
  const step = test.steps.find(({ number }) => number === state.currentStep)!;
  const turn = useTurn(step);
  const [keys, setKeys] = useKeysEnabled();
  const answer = (result: (typeof state.allowed)[number]) =>
    ({ type: 'step', step: step.number, result }) as const;
  const large = { size: 'lg', disabled, flex: '1 1 8rem', maw: 220, px: 'md' };
  const small = { size: 'compact-sm', variant: 'subtle', disabled };

  const give = (action: RunAction) => enter(address, run, action);
  const fail = () =>
    failureGivesNo(run) ? ask({ seen: run, action: answer('fail') }) : give(answer('fail'));
  const close = (verdict: 'NA' | 'OT') => ask({ seen: run, action: { type: 'close', verdict, reason: '' } });

  return (
    <Stack gap={8}>
      <div className={classes.stage} data-tone={turn.mine ? 'mine' : undefined}>
        <div aria-live="polite" aria-atomic>
          <Group justify="space-between" gap={6}>
            <Text size="sm" fw={600} c="dimmed">
              {dotted(
                `Step ${step.number} of ${test.steps.length}`,
                KINDS[step.type],
                step.decisive && 'a failure gives NO',
                isSeries(test) && `round ${state.iteration}`,
              )}
            </Text>
            <Badge variant={turn.mine ? 'filled' : 'default'} miw={0} maw="100%">
              {turn.label}
            </Badge>
          </Group>
          <p className={classes.large}>{step.text}</p>
        </div>
        <LineQuestion address={address} test={test} step={step} />
        <Group gap="xs">
          {step.repeatFrom !== undefined && (
            <KeyButton
              {...large}
              maw={260}
              letter="R"
              variant="filled"
              leftSection={<IconRepeat size={20} />}
              onPress={() => give({ ...answer('done'), repeat: true })}
            >
              Another round
            </KeyButton>
          )}
          <KeyButton
            {...large}
            letter="P"
            variant="filled"
            color="green"
            leftSection={<IconCheck size={20} />}
            onPress={() => give(answer(state.allowed[0]))}
          >
            {step.repeatFrom !== undefined ? 'Finish' : step.type === 'stimulus' ? 'Done' : 'Pass'}
          </KeyButton>
          <KeyButton
            {...large}
            letter="F"
            variant="outline"
            color="red"
            bg={disabled ? undefined : 'white'}
            leftSection={<IconX size={20} />}
            onPress={fail}
          >
            Fail
          </KeyButton>
          {state.allowed.includes('skipped') && (
            <KeyButton {...large} letter="S" onPress={() => give(answer('skipped'))}>
              Skip
            </KeyButton>
          )}
        </Group>
      </div>
      <Group gap={4}>
        <KeyButton
          {...small}
          letter="U"
          disabled={disabled || !canUndo(run)}
          leftSection={<IconArrowBackUp size={16} />}
          onPress={() => give({ type: 'undo' })}
        >
          Undo
        </KeyButton>
        <KeyButton
          {...small}
          letter="A"
          disabled={disabled || state.failedStep !== null}
          leftSection={<IconChecks size={16} />}
          onPress={() => give({ type: 'pass-all' })}
        >
          Pass the whole test
        </KeyButton>
        <KeyButton {...small} letter="X" onPress={() => close('NA')}>
          Not applicable
        </KeyButton>
        <KeyButton {...small} letter="O" onPress={() => close('OT')}>
          Out of time
        </KeyButton>
        <Switch
          ml="auto"
          size="xs"
          visibleFrom="md"
          label="Keys (N next test, B back)"
          checked={keys}
          onChange={(event) => setKeys(event.target.checked)}
        />
      </Group>
    </Stack>
  );
}
