import { Checkbox, Group, MultiSelect, NativeSelect, type NativeSelectProps } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactNode } from 'react';
import type { DeviceSummary, Slot } from '#contract';
import { useAll } from '../api/queries';
import { useEvent } from '../event/context';
import { isOver, useNow } from '../event/time';
import { Form } from '../ui/form';
import { ownerOf } from '../ui/words';
import type { Placed } from './session-card';

export interface Placing {
  slotId?: string;
  testBed?: string;
  pinned?: boolean;
}

const deviceOption = (device: DeviceSummary) => ({
  value: device.id,
  label: `${device.name} (${ownerOf(device)})`,
});

export function SlotSelect({ slots, ...select }: NativeSelectProps & { slots: Slot[] }) {
  const { times } = useEvent();
  return (
    <NativeSelect
      label="Slot"
      required
      data={slots.map((slot) => ({ value: slot.id, label: times.slot(slot) }))}
      {...select}
    />
  );
}

function TestBedSelect(select: NativeSelectProps) {
  const { testBeds } = useEvent().event;
  return (
    testBeds.length > 0 && (
      <NativeSelect
        label="Test bed"
        data={[{ value: '', label: 'Any that is free' }, ...testBeds]}
        {...select}
      />
    )
  );
}

export function useSlotsAhead(): Slot[] {
  const now = useNow();
  return useEvent().event.slots.filter((slot) => !isOver(slot, now));
}

export function MoveForm({
  session,
  move,
  children,
}: {
  session: Placed;
  move: (placing: Placing) => Promise<unknown>;
  children: ReactNode;
}) {
  const ahead = useSlotsAhead();
  const form = useForm({ initialValues: { slotId: session.slot.id, testBed: '', pinned: session.pinned } });
  const slots = ahead.some(({ id }) => id === session.slot.id) ? ahead : [session.slot, ...ahead];
  return (
    <Form
      submit="Save"
      done="The session is saved."
      onSubmit={() => move({ ...form.values, testBed: form.values.testBed || undefined })}
    >
      <SlotSelect slots={slots} data-autofocus {...form.getInputProps('slotId')} />
      <TestBedSelect {...form.getInputProps('testBed')} />
      <Group justify="space-between">
        <Checkbox
          label="Pinned: a replan leaves it here"
          {...form.getInputProps('pinned', { type: 'checkbox' })}
        />
        {children}
      </Group>
    </Form>
  );
}

interface PairProps {
  submit: string;
  /** Allows several IVS, for the parallel tests. */
  several?: boolean;
  book: (pair: { ivsIds: string[]; psapId: string; slotId: string; testBed?: string }) => Promise<unknown>;
}

export function PairForm({ submit, several, book }: PairProps) {
  const { eventId, isOrganiser } = useEvent();
  const devices = useAll('listDevices', { eventId }).filter(
    ({ withdrawn, ifsSubmitted }) => ifsSubmitted && !withdrawn,
  );
  const options = (role: string) => devices.filter((device) => device.role === role).map(deviceOption);
  const slots = useSlotsAhead();
  const form = useForm({
    initialValues: { ivsIds: [] as string[], psapId: '', slotId: slots[0]?.id ?? '', testBed: '' },
  });
  return (
    <Form
      submit={submit}
      disabled={form.values.ivsIds.length === 0}
      onSubmit={() => book({ ...form.values, testBed: form.values.testBed || undefined })}
    >
      <NativeSelect
        label="PSAP"
        required
        data-autofocus
        data={[{ value: '', label: 'Choose' }, ...options('PSAP')]}
        {...form.getInputProps('psapId')}
      />
      <MultiSelect
        label="IVS"
        withAsterisk
        searchable
        description={several && 'Several for the parallel tests.'}
        maxValues={several ? 50 : 1}
        data={options('IVS')}
        {...form.getInputProps('ivsIds')}
      />
      <SlotSelect slots={slots} {...form.getInputProps('slotId')} />
      {isOrganiser && <TestBedSelect {...form.getInputProps('testBed')} />}
    </Form>
  );
}
