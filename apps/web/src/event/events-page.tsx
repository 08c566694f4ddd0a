import { Checkbox, Paper, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useNavigate } from 'react-router';
import type { EventView } from '#contract';
import { refreshAll } from '../api/refresh';
import { api } from '../api/client';
import { useAll, useMe } from '../api/queries';
import { SMALL } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { DialogButton, Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { dotted, ROLE_NAMES } from '../ui/words';
import { EventFields } from './event-fields';
import { dateRange } from './time';

function useOpen() {
  const navigate = useNavigate();
  return async ({ id }: EventView) => {
    await refreshAll();
    await navigate(`/events/${id}`);
  };
}

function NewEventForm() {
  const open = useOpen();
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const form = useForm({ initialValues: { name: '', venue: '', startsOn: '', endsOn: '', timeZone } });
  return (
    <Form local submit="Create the event" onSubmit={() => api.createEvent({ body: form.values }).then(open)}>
      <EventFields form={form} />
    </Form>
  );
}

function CopyForm({ eventId }: { eventId: string }) {
  const open = useOpen();
  const form = useForm({ initialValues: { name: '', startsOn: '', withCompanies: false } });
  return (
    <Form
      local
      submit="Create the event"
      onSubmit={() => api.copyEvent({ eventId, body: form.values }).then(open)}
    >
      <Text size="sm">The new event takes this one's settings, and never its results.</Text>
      <TextInput label="Name" required data-autofocus {...form.getInputProps('name')} />
      <TextInput label="First day" type="date" required {...form.getInputProps('startsOn')} />
      <Checkbox
        label="Also copy the companies and their devices"
        {...form.getInputProps('withCompanies', { type: 'checkbox' })}
      />
    </Form>
  );
}

export function EventsPage() {
  const me = useMe();
  const events = useAll('listEvents', {});
  const mayCreate = me?.admin || me?.memberships.some(({ role }) => role === 'organiser');
  if (events.length === 0) {
    return (
      <Page title="Welcome" width={720}>
        {mayCreate ? (
          <Card
            title="Create your first event"
            about="A checklist then leads you to a published schedule. You can change all of this later."
          >
            <NewEventForm />
          </Card>
        ) : (
          <Empty title="You are in no event">Ask an organiser for an invitation.</Empty>
        )}
      </Page>
    );
  }
  const create = mayCreate && (
    <DialogButton label="New event" size="lg" button={{ variant: 'filled' }}>
      <NewEventForm />
    </DialogButton>
  );
  return (
    <Page title="My events" width={720} actions={create}>
      <Paper withBorder px="md">
        <Rows>
          {events.map((event) => {
            const role = me?.memberships.find((of) => of.event.id === event.id)?.role;
            return (
              <Row
                key={event.id}
                title={event.name}
                to={`/events/${event.id}`}
                about={dotted(dateRange(event), event.venue, role && ROLE_NAMES[role])}
              >
                {role === 'organiser' && (
                  <DialogButton label="Copy" title={`Copy ${event.name}`} button={SMALL}>
                    <CopyForm eventId={event.id} />
                  </DialogButton>
                )}
              </Row>
            );
          })}
        </Rows>
      </Paper>
    </Page>
  );
}
