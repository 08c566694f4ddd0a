import { Checkbox, MultiSelect, NativeSelect, NumberInput, SimpleGrid } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactNode } from 'react';
import { type RequestOf, simulationSettings } from '#contract';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { useSession } from '../session/context';
import { Form } from '../ui/form';
import { useSimulator } from './use-simulator';

export type Settings = Omit<RequestOf<'simulate'>['body'], 'key' | 'testIds'>;

const ATTENDANCE = [
  { value: '', label: 'A person, except in a series of calls' },
  { value: 'false', label: 'A person' },
  { value: 'true', label: "Nobody: take the line's word" },
];

export function SettingsForm({
  technology,
  testId,
  run,
  warning,
}: {
  technology: string;
  testId?: string;
  run: (settings: Settings) => Promise<unknown>;
  warning: ReactNode;
}) {
  const { kind } = useSession();
  const onLine = useSimulator().line?.simulator;
  const options = useApi('getSimulatorOptions', {});
  const kit = useEvent().catalogs.forTechnology(technology)?.catalog.kit ?? '';
  const form = useForm({
    initialValues: { ...simulationSettings.parse({}), unattended: '', windowSeconds: '' },
  });
  const { unattended, windowSeconds } = form.values;
  // Against a real device, a fault is for hardening it in private.
  const faults = (options.faultsByKit?.[kit] ?? []).filter(
    ({ side }) => !onLine || (kind === 'practice' && side === onLine.role),
  );
  const group = (name: string, caught: boolean) => ({
    group: name,
    items: faults
      .filter(({ caughtAt }) => caughtAt.some(({ test }) => test === testId) === caught)
      .map(({ name, description }) => ({ value: name, label: `${name}: ${description}` })),
  });
  return (
    <Form
      submit="Run"
      onSubmit={() =>
        run({
          ...form.values,
          unattended: unattended ? unattended === 'true' : undefined,
          windowSeconds: windowSeconds === '' ? undefined : Number(windowSeconds),
        })
      }
    >
      {warning}
      {onLine ? (
        <NativeSelect
          label="Who vouches for the real device's screen and loudspeaker"
          data={ATTENDANCE}
          {...form.getInputProps('unattended')}
        />
      ) : (
        <NativeSelect label="Voice channel" data={options.channels} {...form.getInputProps('channel')} />
      )}
      {faults.length > 0 && (
        <MultiSelect
          label="Faults to switch on"
          placeholder="Search"
          searchable
          data={[group('Caught by this test', true), group('Faults', false)]}
          {...form.getInputProps('faults')}
        />
      )}
      <SimpleGrid cols={3}>
        <NumberInput
          label="Calls a series"
          min={1}
          max={1000}
          allowDecimal={false}
          {...form.getInputProps('calls')}
        />
        <NumberInput
          label="Parallel IVS"
          min={2}
          max={50}
          allowDecimal={false}
          {...form.getInputProps('parallel')}
        />
        <NumberInput label="Seed" min={0} allowDecimal={false} {...form.getInputProps('seed')} />
      </SimpleGrid>
      <NumberInput
        label="Time window in seconds"
        description="A series then runs for this long, however many calls that makes."
        min={1}
        max={3600}
        allowDecimal={false}
        {...form.getInputProps('windowSeconds')}
      />
      <Checkbox
        label={`Keep a recording ${kit === 'ims' ? 'and a packet capture ' : ''}of each call`}
        {...form.getInputProps('recordings', { type: 'checkbox' })}
      />
    </Form>
  );
}
