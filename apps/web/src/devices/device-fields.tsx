import { Checkbox, Group, NumberInput, SimpleGrid, TextInput } from '@mantine/core';
import type { DeviceView } from '#contract';
import { useEvent } from '../event/context';
import { useSavedForm } from '../ui/use-saved-form';

/** A registered device's `body` holds only what was changed here. */
export function useDeviceForm(device?: DeviceView) {
  const { event } = useEvent();
  const { form, changed } = useSavedForm({
    name: device?.name ?? '',
    hardware: device?.revisions[0]?.hardware ?? '',
    software: device?.revisions[0]?.software ?? '',
    technologies: device?.technologies ?? event.technologies,
    longNumber: device?.longNumber ?? '',
    sipAddress: device?.sipAddress ?? '',
    parallel: device?.parallel ?? 1,
  });
  const values = device ? changed : form.values;
  const orNone = (text?: string) => (text?.trim() === '' ? null : text);
  return {
    form,
    body: { ...values, longNumber: orNone(values.longNumber), sipAddress: orNone(values.sipAddress) },
  };
}

export function DeviceFields({ form }: Pick<ReturnType<typeof useDeviceForm>, 'form'>) {
  const { event } = useEvent();
  // One that the event has dropped can still be unticked.
  const technologies = new Set([...event.technologies, ...form.getInitialValues().technologies]);
  return (
    <>
      <TextInput label="Name" required data-autofocus {...form.getInputProps('name')} />
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <TextInput label="Hardware version" {...form.getInputProps('hardware')} />
        <TextInput label="Software version" {...form.getInputProps('software')} />
        <TextInput
          label="Long number"
          type="tel"
          description="What your partner dials."
          {...form.getInputProps('longNumber')}
        />
        <TextInput
          label="SIP address"
          description="If it has one: sip:name@host"
          {...form.getInputProps('sipAddress')}
        />
        <NumberInput
          label="Sessions at once"
          min={1}
          max={50}
          allowDecimal={false}
          required
          {...form.getInputProps('parallel')}
        />
        <Checkbox.Group label="Technologies" {...form.getInputProps('technologies')}>
          <Group mt={8}>
            {[...technologies].map((technology) => (
              <Checkbox key={technology} value={technology} label={technology} />
            ))}
          </Group>
        </Checkbox.Group>
      </SimpleGrid>
    </>
  );
}
