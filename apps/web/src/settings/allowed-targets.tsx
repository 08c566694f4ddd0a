import { Alert, Textarea } from '@mantine/core';
import { bearerOf } from '#kpi';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { Form } from '../ui/form';
import { Facts } from '../ui/lists';
import { Card } from '../ui/page';
import { useSavedForm } from '../ui/use-saved-form';
import { TestPsaps } from './test-psaps';

function Targets() {
  const { eventId } = useEvent();
  const { status, allowed } = useApi('getEventLine', { eventId });
  const { form } = useSavedForm({ text: allowed.join('\n') });
  const body = { allowed: form.values.text.split('\n').filter((line) => line.trim()) };
  return (
    <Form
      submit="Save"
      done="What simulators may dial: saved."
      onSubmit={() => api.setAllowedTargets({ eventId, body })}
    >
      <Facts
        facts={{
          Line: status?.address ?? 'None. The operator sets it up.',
          Trunk: status && (status.hasTrunk ? 'Yes' : 'None: SIP addresses only'),
        }}
      />
      {status?.trouble && <Alert color="yellow">{status.trouble}</Alert>}
      <Textarea
        label="What simulators may dial"
        description="One number or SIP address a line. A * may end a number or a user. Emergency numbers are never dialled."
        rows={4}
        {...form.getInputProps('text')}
      />
    </Form>
  );
}

export function AllowedTargets() {
  const overIms = useEvent().catalogs.uses.some(({ catalog }) => bearerOf(catalog) === 'ims');
  return (
    <>
      <Card title="SIP line" about="Simulators meet real devices on it.">
        <Targets />
      </Card>
      {overIms && <TestPsaps />}
    </>
  );
}
