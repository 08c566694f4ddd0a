import { Badge, Button, Chip, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { Link, useNavigate, useParams } from 'react-router';
import type { DeviceView } from '#contract';
import { api } from '../api/client';
import { useAll, useApi } from '../api/queries';
import { useEvent } from '../event/context';
import { slotsByDay } from '../event/time';
import { DeviceReport } from '../reports/report-cards';
import { hasResults, SessionRows } from '../schedule/session-rows';
import { ActionButton } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { Form } from '../ui/form';
import { Row, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { useSavedForm } from '../ui/use-saved-form';
import { count, dotted, ownerOf } from '../ui/words';
import { DeviceFields, useDeviceForm } from './device-fields';
import { DeviceNotice } from './device-notice';

function Details({ device }: { device: DeviceView }) {
  const { form, body } = useDeviceForm(device);
  return (
    <Form
      submit="Save the details"
      done="The details are saved."
      onSubmit={() => api.updateDevice({ deviceId: device.id, body })}
    >
      <DeviceFields form={form} />
    </Form>
  );
}

function Availability({ device }: { device: DeviceView }) {
  const { event, times } = useEvent();
  const ids = event.slots.map(({ id }) => id);
  const allBut = (some: string[]) => ids.filter((id) => !some.includes(id));
  const { form, changed } = useSavedForm({ unavailableSlotIds: device.unavailableSlotIds });
  const save = () => api.updateDevice({ deviceId: device.id, body: changed });
  return (
    <Form submit="Save the availability" done="The availability is saved." onSubmit={save}>
      <Chip.Group
        multiple
        value={allBut(form.values.unavailableSlotIds)}
        onChange={(free) => form.setValues({ unavailableSlotIds: allBut(free) })}
      >
        {[...slotsByDay(event.slots, times.zone)].map(([date, slots]) => (
          <Group key={date} gap={6} role="group" aria-label={times.day(slots[0].startsAt)}>
            <Text size="sm" w={{ base: '100%', xs: 88 }}>
              {times.day(slots[0].startsAt)}
            </Text>
            {slots.map((slot) => (
              <Chip key={slot.id} value={slot.id} size="xs" variant="light" radius="sm">
                {times.hours(slot)}
              </Chip>
            ))}
          </Group>
        ))}
      </Chip.Group>
    </Form>
  );
}

function Sessions({ deviceId }: { deviceId: string }) {
  const { eventId } = useEvent();
  const sessions = useAll('listSessions', { eventId, query: { deviceId } }).filter(
    (session) => !session.filler || hasResults(session),
  );
  if (sessions.length === 0)
    return <Empty title="No session yet">They appear when the schedule is published.</Empty>;
  return <SessionRows sessions={sessions} limit={6} />;
}

function Revisions({ device }: { device: DeviceView }) {
  const { times } = useEvent();
  return (
    <Rows>
      {device.revisions.map(({ id, number, hardware, software, ifs, deviations, createdAt }) => (
        <Row
          key={id}
          title={`Revision ${number}`}
          about={dotted(
            hardware && `hardware ${hardware}`,
            software && `software ${software}`,
            times.moment(createdAt),
          )}
        >
          {!ifs && <Badge color="gray">No IFS</Badge>}
          {deviations.length > 0 && <Badge color="yellow">{count(deviations.length, 'deviation')}</Badge>}
        </Row>
      ))}
    </Rows>
  );
}

export function DevicePage() {
  const { deviceId = '' } = useParams();
  const { path, isMine, times } = useEvent();
  const navigate = useNavigate();
  const device = useApi('getDevice', { deviceId });
  const { withdrawn, ifsSubmitted } = device;
  return (
    <Page
      key={deviceId}
      title={device.name}
      about={dotted(device.role, ownerOf(device), device.simulated && 'simulated', withdrawn && 'withdrawn')}
      back={{ to: path('devices'), label: 'Devices' }}
      actions={
        <>
          <Button component={Link} to="ifs" variant={ifsSubmitted ? 'default' : 'filled'}>
            {ifsSubmitted ? 'IFS form' : 'Fill in the IFS'}
          </Button>
          {isMine(device) && ifsSubmitted && !withdrawn && (
            <ActionButton
              label="Practise with the simulator"
              run={async () => navigate(path('sessions', (await api.startPractice({ deviceId })).id))}
            />
          )}
          <ActionButton
            label={withdrawn ? 'Bring it back' : 'Withdraw'}
            confirm={
              withdrawn
                ? undefined
                : `${device.name} gets no more sessions, and a replan frees its partners. Its results stay.`
            }
            run={() => api.updateDevice({ deviceId, body: { withdrawn: !withdrawn } })}
          />
        </>
      }
    >
      <DeviceNotice deviceId={deviceId} />
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Stack>
          <Card title="Details" about="A new version makes a new revision. Finished runs keep theirs.">
            <Details device={device} />
          </Card>
          <Card
            title="Availability"
            about={`Untick the slots in which it cannot test. Times in ${times.zone}.`}
          >
            <Availability device={device} />
          </Card>
        </Stack>
        <Stack>
          <Card title="Sessions">
            <Sessions deviceId={deviceId} />
          </Card>
          <DeviceReport device={device} />
          <Card title="Revisions">
            <Revisions device={device} />
          </Card>
        </Stack>
      </SimpleGrid>
    </Page>
  );
}
