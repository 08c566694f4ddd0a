import { Button, Checkbox, MultiSelect, NativeSelect, NumberInput, SimpleGrid, Text } from '@mantine/core';
import { useForm } from '@mantine/form';
import { IconPlayerPlayFilled } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import {
  type RunView,
  type SessionView,
  type SimulationRecord,
  simulationSettings,
  type SimulationSettings,
  type Technology,
} from '#contract';
import { api, newKey } from '../api/client';
import { queryOf, useApi } from '../api/queries';
import { ActionButton } from '../ui/action-button';
import { DialogButton, Form } from '../ui/form';
import { JobProgress } from '../ui/job-progress';
import { count, dotted } from '../ui/words';
import { useSession } from './context';
import type { TestAddress } from './run-cache';

const canSimulate = ({ devices, status }: SessionView) =>
  status === 'confirmed' && devices.every(({ simulated }) => simulated);

interface Order {
  technology: Technology;
  /** Absent for every test still to run. */
  testIds?: string[];
}

function useSimulate({ technology, testIds }: Order) {
  const sessionId = useSession().id;
  return (settings?: SimulationSettings) =>
    api.simulate({ sessionId, technology, body: { ...settings, key: newKey(), testIds } });
}

function SettingsForm(order: Order) {
  const { channels, faults } = useApi('getSimulatorOptions', {});
  const form = useForm({ initialValues: simulationSettings.parse({}) });
  const simulate = useSimulate(order);
  const isCaught = ({ caughtAt }: (typeof faults)[number]) =>
    caughtAt.some(({ test }) => order.testIds?.includes(test));
  const option = ({ name, description }: (typeof faults)[number]) => ({
    value: name,
    label: `${name}: ${description}`,
  });
  return (
    <Form submit="Run" onSubmit={() => simulate(form.values)}>
      <NativeSelect label="Voice channel" data={channels} {...form.getInputProps('channel')} />
      <MultiSelect
        label="Faults to switch on"
        placeholder="None"
        searchable
        data={[
          { group: 'Caught by this test', items: faults.filter(isCaught).map(option) },
          { group: 'Faults', items: faults.filter((fault) => !isCaught(fault)).map(option) },
        ]}
        {...form.getInputProps('faults')}
      />
      <SimpleGrid cols={3}>
        <NumberInput
          label="Calls a series"
          min={1}
          max={1000}
          allowDecimal={false}
          required
          {...form.getInputProps('calls')}
        />
        <NumberInput
          label="Parallel IVS"
          min={2}
          max={50}
          allowDecimal={false}
          required
          {...form.getInputProps('parallel')}
        />
        <NumberInput label="Seed" min={0} allowDecimal={false} required {...form.getInputProps('seed')} />
      </SimpleGrid>
      <Checkbox
        label="Keep a recording of each call"
        {...form.getInputProps('recordings', { type: 'checkbox' })}
      />
    </Form>
  );
}

function SimulateButtons({ label, variant, ...order }: Order & { label: string; variant: string }) {
  const simulate = useSimulate(order);
  return (
    <Button.Group>
      <ActionButton
        size="xs"
        flex="1 1 auto"
        variant={variant}
        leftSection={<IconPlayerPlayFilled size={13} />}
        label={label}
        run={() => simulate()}
      />
      <DialogButton
        label="Options"
        title="Simulator options"
        size="lg"
        button={{ size: 'xs', 'aria-label': `Options: ${label}` }}
      >
        <SettingsForm {...order} />
      </DialogButton>
    </Button.Group>
  );
}

export function SimulateTest({ address: { technology, testId } }: { address: TestAddress }) {
  return (
    canSimulate(useSession()) && (
      <SimulateButtons
        label="Run on the simulator"
        variant="filled"
        technology={technology}
        testIds={[testId]}
      />
    )
  );
}

export function SimulateSheet({ sheet: { technology, tests } }: { sheet: SessionView['sheets'][number] }) {
  const left = tests.filter(({ applicable, run }) => applicable && !run?.length).length;
  return (
    canSimulate(useSession()) &&
    left > 0 && (
      <SimulateButtons
        label={`Simulate ${count(left, 'open test')}`}
        variant="default"
        technology={technology}
      />
    )
  );
}

/** The jobs under way, and the last one if it failed. */
export function SessionJobs() {
  const jobs =
    useQuery(queryOf('listSessionJobs', { sessionId: useSession().id, query: { limit: 10 } })).data?.items ??
    [];
  return jobs
    .filter(
      ({ finishedAt, state }, index) =>
        !finishedAt || (index === 0 && ['failed', 'interrupted'].includes(state)),
    )
    .map((job) => (
      <JobProgress key={job.id} job={job} label={job.kind.includes('simul') ? 'Simulator' : 'Job'} />
    ));
}

export function SimulationNote({ run }: { run: RunView }) {
  const record = run.simulation as Partial<SimulationRecord> | null;
  if (!record) return null;
  const { channel, faults = [], seed, profile } = record;
  return (
    <Text size="xs" c="dimmed">
      {dotted(
        'Simulated',
        channel && `channel ${channel}`,
        `coding profile ${profile}`,
        seed !== undefined && `seed ${seed}`,
        faults.length > 0 && `faults switched on: ${faults.join(', ')}`,
      )}
    </Text>
  );
}
