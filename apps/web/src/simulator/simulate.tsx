import { Button, Text } from '@mantine/core';
import { IconPlayerPlayFilled } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { whyByHand } from '#catalog';
import type { RunSummary, SimulationRecord, Technology } from '#contract';
import { newKey } from '../api/client';
import { queryOf } from '../api/queries';
import { changeSession } from '../session/consent';
import { useSession } from '../session/context';
import { SetAside } from '../session/rerun';
import type { LoggedRun } from '../session/run-cache';
import type { ListedTest } from '../session/sheet-tests';
import { ActionButton } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { JobProgress } from '../ui/job-progress';
import { count, dotted } from '../ui/words';
import { type Settings, SettingsForm } from './settings-form';
import { useSimulator } from './use-simulator';

function useSimulatorJobs() {
  const jobs = useQuery(
    queryOf('listSessionJobs', { sessionId: useSession().id, query: { limit: 20 } }),
  ).data;
  return jobs?.items.filter(({ kind }) => kind === 'simulation' || kind === 'line') ?? [];
}

interface Props {
  technology: Technology;
  /** Without a test, it runs every one that is still open. */
  testId?: string;
  /** The test's, which the simulator's would replace. */
  verdict?: RunSummary['verdict'];
  label: string;
}

export function Simulate(props: Props) {
  return useSimulator().canRun && <RunButtons {...props} />;
}

function RunButtons({ technology, testId, verdict, label }: Props) {
  const sessionId = useSession().id;
  const disabled = useSimulatorJobs().some(({ finishedAt }) => !finishedAt);
  const run = (settings?: Settings) =>
    changeSession('simulate', {
      sessionId,
      technology,
      body: { ...settings, key: newKey(), replace: Boolean(verdict), testIds: testId ? [testId] : undefined },
    });
  const warning = testId && verdict && (
    <SetAside address={{ sessionId, technology, testId }} verdict={verdict} />
  );
  const button = {
    size: 'xs',
    flex: '1 1 auto',
    variant: testId && !verdict ? 'filled' : 'default',
    disabled,
    leftSection: <IconPlayerPlayFilled size={13} />,
  };
  return (
    <Button.Group>
      {warning ? (
        <DialogButton label={label} button={button}>
          <Form submit={`Replace the ${verdict}`} onSubmit={() => run()}>
            {warning}
          </Form>
        </DialogButton>
      ) : (
        <ActionButton {...button} label={label} run={() => run()} />
      )}
      <DialogButton
        label="Options"
        title="Simulator options"
        size="lg"
        button={{ size: 'xs', disabled, 'aria-label': `Options: ${label}` }}
      >
        <SettingsForm technology={technology} testId={testId} run={run} warning={warning} />
      </DialogButton>
    </Button.Group>
  );
}

export function SimulateSheet({ technology, tests }: { technology: Technology; tests: ListedTest[] }) {
  const left = tests.filter(
    ({ applicable, run, catalog, test }) =>
      applicable && (!run?.length || run.undone) && !whyByHand(catalog, test),
  ).length;
  return left > 0 && <Simulate label={`Simulate ${count(left, 'open test')}`} technology={technology} />;
}

/** The jobs under way, and the last one if it failed or was stopped. */
export function SimulatorJobs() {
  return useSimulatorJobs()
    .filter(({ finishedAt, state }, index) => !finishedAt || (index === 0 && state !== 'done'))
    .map((job) => <JobProgress key={job.id} job={job} label="Simulator" />);
}

export function SimulationNote({ run }: { run: LoggedRun }) {
  const record = run.simulation as Partial<SimulationRecord> | null;
  if (!record) return null;
  const { channel, faults = [], seed, profile, acks } = record;
  return (
    <Text size="xs" c="dimmed">
      {dotted(
        'Simulated',
        channel && `channel ${channel}`,
        `coding profile ${profile}`,
        acks && `${acks.link} LL-ACKs and ${acks.application} AL-ACKs`,
        seed !== undefined && `seed ${seed}`,
        faults.length > 0 && `faults switched on: ${faults.join(', ')}`,
      )}
    </Text>
  );
}
