import { Checkbox, NativeSelect, NumberInput, SimpleGrid } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { CallKind, CallRecord, MsdOutcome } from '#kpi';
import { Form } from '../ui/form';

export function OtherOutcome({ kind, add }: { kind: CallKind; add: (call: Partial<CallRecord>) => void }) {
  const form = useForm({
    initialValues: {
      voice: true,
      msd: 'ok' as MsdOutcome,
      blocked: '' as number | '',
      msdAfter: '' as number | '',
    },
  });
  const { voice, msd, blocked, msdAfter } = form.values;
  const call = {
    voice,
    ...(kind !== 'callback' && { msd }),
    ...(blocked !== '' && { blockedSeconds: Number(blocked) }),
    ...(msdAfter !== '' && { msdSeconds: Number(msdAfter) }),
  };
  return (
    <Form local submit="Count the call" onSubmit={() => add(call)}>
      <Checkbox label="Voice both ways" {...form.getInputProps('voice', { type: 'checkbox' })} />
      {kind !== 'callback' && (
        <NativeSelect
          label="MSD"
          data={[
            { value: 'ok', label: 'Good' },
            { value: 'faulty', label: 'Faulty' },
            { value: 'none', label: 'None' },
          ]}
          {...form.getInputProps('msd')}
        />
      )}
      <SimpleGrid cols={2}>
        <NumberInput label="Voice blocked, s" min={0} max={3600} {...form.getInputProps('blocked')} />
        <NumberInput label="MSD received after, s" min={0} max={3600} {...form.getInputProps('msdAfter')} />
      </SimpleGrid>
    </Form>
  );
}
