import { NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';

interface EventBasics {
  name: string;
  venue: string;
  startsOn: string;
  endsOn: string;
  timeZone: string;
}

export function EventFields({ form }: { form: UseFormReturnType<EventBasics> }) {
  const zones = new Set([form.values.timeZone, 'UTC', ...Intl.supportedValuesOf('timeZone')]);
  return (
    <SimpleGrid cols={{ base: 1, xs: 2 }}>
      <TextInput label="Name" required data-autofocus {...form.getInputProps('name')} />
      <TextInput label="Venue" {...form.getInputProps('venue')} />
      <TextInput label="First day" type="date" required {...form.getInputProps('startsOn')} />
      <TextInput
        label="Last day"
        type="date"
        required
        min={form.values.startsOn}
        {...form.getInputProps('endsOn')}
      />
      <NativeSelect
        label="Time zone"
        description="Every time is shown in it."
        data={[...zones].sort()}
        {...form.getInputProps('timeZone')}
      />
    </SimpleGrid>
  );
}
