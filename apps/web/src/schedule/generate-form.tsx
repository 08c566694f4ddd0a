import { Checkbox, NativeSelect, NumberInput, SimpleGrid } from '@mantine/core';
import { useForm } from '@mantine/form';
import { planSettings } from '#contract';
import { api } from '../api/client';
import { useEvent } from '../event/context';
import { Form } from '../ui/form';
import { useSlotsAhead } from './placing-forms';

export function GenerateForm() {
  const { eventId, times } = useEvent();
  const slots = useSlotsAhead().map((slot) => ({ value: slot.id, label: times.slot(slot) }));
  const form = useForm({ initialValues: { ...planSettings.parse({}), fromSlotId: '' } });
  const body = { ...form.values, fromSlotId: form.values.fromSlotId || undefined };
  return (
    <Form submit="Generate a draft" onSubmit={() => api.generateDraft({ eventId, body })}>
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        <NativeSelect
          label="Plan from"
          data={[{ value: '', label: 'The next slot to begin' }, ...slots]}
          {...form.getInputProps('fromSlotId')}
        />
        <NativeSelect
          label="What comes first"
          data={[
            { value: 'pairs', label: 'The most pairs' },
            { value: 'stability', label: 'The fewest moves' },
          ]}
          {...form.getInputProps('priority')}
        />
        <NumberInput
          label="Time limit, in seconds"
          min={1}
          max={600}
          {...form.getInputProps('timeLimitSeconds')}
        />
      </SimpleGrid>
      <Checkbox
        label="Plan a pair again if its slot ended without a result"
        {...form.getInputProps('replanMissed', { type: 'checkbox' })}
      />
      <Checkbox
        label="Give idle devices a session with the simulator"
        {...form.getInputProps('simulators', { type: 'checkbox' })}
      />
    </Form>
  );
}
